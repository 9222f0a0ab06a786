"""The commands of the `tandem` command line that span packages, one to a file."""
