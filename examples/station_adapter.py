"""The software of the invented station in recording.csv and evidence/station.yaml. The reference stands in for it."""

import json
import sys
from subprocess import PIPE, Popen

STATION = {
    "name": "Fictional station",
    "version": "2.1",
    "classes": ["FAST CD/G1/0/H"],
    "equipment": {"maker": "Fictional Navaids", "model": "FN-400", "software_version": "2.1"},
}

with Popen([sys.executable, "-m", "conformance.subjects.reference"], stdin=PIPE, stdout=PIPE) as software:
    assert software.stdin and software.stdout
    for request in sys.stdin.buffer:
        software.stdin.write(request)
        software.stdin.flush()
        answer = json.loads(software.stdout.readline())
        if json.loads(request)["method"] == "describe":
            answer["result"] |= STATION
        print(json.dumps(answer), flush=True)
