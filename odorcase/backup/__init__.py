"""`odorcase backup`, `restore` and `verify`. docs/backup.md describes the file, which every later release must read."""
