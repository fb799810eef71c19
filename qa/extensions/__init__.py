"""What stands behind `qa.extend`: it fits a plugin's plain functions to the inner interfaces."""
