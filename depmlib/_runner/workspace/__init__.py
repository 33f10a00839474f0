"""A workspace's notebooks, and starting or updating one."""
