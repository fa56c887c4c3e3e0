"""Where attachments' bytes are: a folder or an S3 bucket. Other code knows only Django's storage interface."""
