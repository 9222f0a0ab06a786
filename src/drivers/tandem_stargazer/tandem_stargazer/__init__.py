"""Hagisonic's StarGazer, on a serial port."""
