"""Files to documents and back. Nothing here touches the database."""
