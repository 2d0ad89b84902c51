"""A case with some keys changed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cases.case import Case
from cases.errors import CaseError
from cases.files.sources import Source, load, read_rows
from cases.schema.dotted_keys import is_known, steps, unknown_key, with_changes


def change(case: Source, changes: Mapping[str, Any] | None = None, /, **by_short_name: Any) -> Case:
    """A copy of a case with other values, checked like a new case. Defaults follow the values that they came from.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        changes: Values by dotted key, as in a case file: `{"column.length": "5 m"}`. None removes a key.
        by_short_name: The same by a table's plain headers, like `length="5 m"` or `axial=3000`.

    Returns:
        The new case. The one that was given stays as it is.

    Raises:
        CaseError: A key is not known, or the new case is wrong; the message names the key and the cure.
    """
    if changes is not None and not isinstance(changes, Mapping):
        raise CaseError('must be a dict, like {"column.length": "5 m"}', "changes")
    values = {**(changes or {}), **by_short_name}
    for key in values:
        if not is_known(key):
            raise unknown_key(key)
    row, *more = read_rows(case)
    if more or row.error:
        load(case, capacity=False)  # which says what is wrong
    return replace(row, data=with_changes(row.data, [(steps(key), values[key]) for key in values])).case(capacity=False)
