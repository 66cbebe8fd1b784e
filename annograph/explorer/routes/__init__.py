"""The routes of the JSON API, a module per page."""
