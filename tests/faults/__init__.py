"""Kills a real server's processes and takes away its disk space while work flows, then checks what is left."""
