"""How `serve` runs gunicorn."""

wsgi_app = "prefireplan.wsgi:application"
preload_app = True
# With threads, a slow phone or a long upload ties up neither a process nor the timeout.
worker_class = "gthread"
threads = 8
timeout = 120
graceful_timeout = 6
loglevel = "warning"
control_socket_disable = True
