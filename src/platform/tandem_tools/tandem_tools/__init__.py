"""Tools for those who extend Tandem: templates, checks, the reference and importers."""
