"""What MkDocs needs beyond its plugins to build the site: `tox -e docs`."""
