"""The web explorer: a JSON API with one router per page, and the static pages that use it."""
