"""An adapter with right K multipliers and channels, which misbehaves as its arguments say: HOW WHEN.

WHEN is a number of reference receivers, "always" or "describe".
"""

import json
import os
import sys
import time

how, when = sys.argv[1:3]
K = {1: (6.86, None), 2: (5.762, 2.935), 3: (5.81, 2.898), 4: (5.847, 2.878)}
OPERATIONS = ["k_multipliers", "channel_number", "alert_limits", "tropospheric_correction", "protection_levels"]
REPLIES = {
    "nan": {"result": {"k_ffmd": float("nan"), "k_md": 1}},
    "text": {"result": {"k_ffmd": "5.81", "k_md": 2.898}},
    "null": {"result": None},
    "wrong-id": {"id": -1, "result": {"k_ffmd": 5.81, "k_md": 2.898}},
    "internal": {"error": {"code": -32603, "message": "\x1b[31m<b>oops</b>"}},
    "invalid": {"error": {"code": -32602, "message": "no"}},
    "reject": {"error": {"code": 1, "message": "no"}},
    "decline": {"error": {"code": -32601, "message": "no"}},
}


def misbehave():
    print(f"about to {how}, as process {os.getpid()}", file=sys.stderr, flush=True)
    if how == "crash":
        sys.exit(3)
    if how == "hang":
        time.sleep(600)
    if how == "noise":
        print("Hello!", flush=True)
    while how == "flood":
        sys.stdout.write("x" * 2**20)
    return REPLIES.get(how, {"result": {}})


def answer(method, params):
    if method == "describe":
        return {"protocol": 1, "name": "misbehaving", "version": "1", "classes": ["GAEC C"], "operations": OPERATIONS}
    if method == "channel_number":
        return {"channel": 20000 + round(40 * (params["frequency_mhz"] - 108)) + 411 * params["selector"]}
    return method == "k_multipliers" and dict(zip(("k_ffmd", "k_md"), K[params["reference_receivers"]], strict=True))


for line in sys.stdin:
    request = json.loads(line)
    method, params = request["method"], request["params"]
    if when in (method, str(params.get("reference_receivers"))) or (when == "always" and method != "describe"):
        reply = misbehave()
    else:
        result = answer(method, params)
        reply = {"result": result} if result else REPLIES["decline"]
    print(json.dumps({"jsonrpc": "2.0", "id": request["id"], **reply}), flush=True)
