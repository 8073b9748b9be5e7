"""The message blocks that Attachment D 7.15 prints, with the values that they code."""

from collections.abc import Iterator

from conformance.catalogue.catalogue import Catalogue
from conformance.suite.builders.message_vectors import MessageCase


def message_cases(catalogue: Catalogue) -> Iterator[MessageCase]:
    for table, blocks in catalogue.samples["worked-examples"].items():
        for block in blocks:
            name = f"table-{table}-type-{block['message']['message_type']}".lower()
            yield MessageCase(name=name, message=block["message"], printed=block["hex"], source=f"Table {table}")
