collect_ignore_glob = ["*.py"]  # a script, which needs mutmut
