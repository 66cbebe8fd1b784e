<paula version="1.1"><header type="text"/><body>he takes it up</body></paula>
