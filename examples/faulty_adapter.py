"""An adapter with one wrong digit, to show what a failure looks like.

gbas run --adapter "python examples/faulty_adapter.py"
"""

from conformance.adapter import serve

K_FFMD = {1: 6.86, 2: 5.762, 3: 5.82, 4: 5.847}  # Table B-67 has 5.81 for three receivers.
K_MD = {2: 2.935, 3: 2.898, 4: 2.878}


def k_multipliers(reference_receivers):
    return {"k_ffmd": K_FFMD[reference_receivers], "k_md": K_MD.get(reference_receivers)}


serve([k_multipliers], name="Faulty example", version="1.0", classes=["GAEC C"])
