"""What those who run the servers see: logs and metrics. Neither holds anything that a user typed."""
