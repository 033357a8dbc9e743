"""Runs a cell in the adjsh kernel that this Python finds. `.ci/run` calls it beside the wheel alone."""

from jupyter_client.manager import run_kernel

with run_kernel(kernel_name="adjsh") as client:
    messages = []
    client.execute_interactive("det([1, 2; 3, 4])", timeout=60, output_hook=messages.append)
results = [message["content"]["data"]["text/plain"] for message in messages if message["msg_type"] == "execute_result"]
assert results == ["-2"], messages
