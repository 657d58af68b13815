"""Calls MODULE.FUNCTION with a JSON list of arguments, and prints its answer as JSON."""

import json
import sys
from importlib import import_module

import django

django.setup()
module, function = sys.argv[1].split(".")
call = getattr(import_module(f"benchmarks.inside.{module}"), function)
print(json.dumps(call(*json.loads(sys.argv[2]))))
