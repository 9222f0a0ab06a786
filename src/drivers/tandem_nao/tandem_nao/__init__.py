"""Nao, through NAOqi."""
