"""The builder and the tablet, as markup."""
