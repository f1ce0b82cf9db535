"""Finds the forms of an index that are nearest to some heard phones, by weighted edit distance.

The tree is searched level by level. Each node carries one column of the distance table, so a
prefix is computed once for all names that share it.
"""

import numpy as np

from recognizer.support.compiled import compiled

_FAR = np.float32(1e6)


@compiled(fastmath=True)
def nearest_forms(
    phones: np.ndarray, form_start: np.ndarray, node_form: np.ndarray, node_child: np.ndarray,
    change: np.ndarray, insert: np.ndarray, delete: np.ndarray, begin: np.ndarray,
    finish: np.ndarray, width: int, beam: float, band: int, cost_ahead: float = 0.0,
) -> tuple[np.ndarray, np.ndarray]:  # fmt: skip
    """Return forms and their distances.

    change[p, i] is the cost of hearing phone p as the i-th sound, insert[i] of that sound
    being stray, and delete[p] of p going unheard. A name may begin before the i-th sound for
    begin[i], and end there for finish[i]. `band` is the path constraint: how far the counts of
    phones and sounds may drift apart. At most `width` nodes within `beam` survive a level.
    A sound still to come is expected to cost `cost_ahead` beyond its least, so that columns
    compare fairly.
    """
    size = len(insert) + 1
    ahead = finish.copy()
    for i in range(size - 2, -1, -1):
        ahead[i] = min(ahead[i], ahead[i + 1] + min(change[1:, i].min() + cost_ahead, insert[i]))
    capacity = 6 * width + 64
    columns, new_columns = (
        np.empty((capacity, size), np.float32),
        np.empty((capacity, size), np.float32),
    )
    items, new_items = np.empty((capacity, 3), np.int32), np.empty((capacity, 3), np.int32)
    promise = np.empty(capacity, np.float32)
    columns[0] = begin
    for i in range(1, size):
        columns[0, i] = min(columns[0, i], columns[0, i - 1] + insert[i - 1])
    items[0] = 0, 0, len(form_start) - 1  # A node, or -1 below the stored tree, and its forms.
    starts = np.flatnonzero(begin < _FAR)
    alive, depth = np.zeros(1 if len(form_start) > 1 else 0, np.int64), 0
    found, distances = [0][:0], [0.0][:0]
    while len(alive):
        top, bottom = (
            max(starts[0] + depth + 1 - band, 1),
            min(starts[-1] + depth + 1 + band, size - 1),
        )
        count, limit = 0, _FAR
        for item in alive:
            node, low, high = items[item, 0], items[item, 1], items[item, 2]
            form = low
            while form < high and form_start[form + 1] - form_start[form] == depth:
                distance = _FAR
                for i in range(size):
                    distance = min(distance, columns[item, i] + finish[i])
                found.append(form)
                distances.append(float(distance))
                form += 1
            first, last = (node_child[node], node_child[node + 1]) if high - low > 1 else (-1, 0)
            for child in range(first, last if form < high else first):
                if count == capacity:
                    break
                child_low = node_form[child] if child >= 0 else low
                phone = phones[form_start[child_low] + depth]
                unheard = delete[phone]
                for i in range(size):
                    new_columns[count, i] = _FAR
                cell = columns[item, top - 1] + unheard if top <= size else _FAR
                new_columns[count, min(top, size) - 1] = cell
                best = cell + ahead[min(top, size) - 1]
                for i in range(top, bottom + 1):
                    cell = min(
                        cell + insert[i - 1],
                        min(
                            columns[item, i - 1] + change[phone, i - 1], columns[item, i] + unheard
                        ),
                    )
                    new_columns[count, i] = cell
                    best = min(best, cell + ahead[i])
                if best < limit:
                    limit = min(limit, np.float32(best + beam))
                    new_items[count, 0], new_items[count, 1] = child, child_low
                    new_items[count, 2] = node_form[child + 1] if child + 1 < last else high
                    promise[count] = best
                    count += 1
        if count > width:
            limit = min(limit, np.partition(promise[:count], width)[width])
        alive = np.flatnonzero(promise[:count] <= limit)
        # The best go first, so that the limit tightens early and a full table drops only the worst.
        alive = alive[np.argsort(promise[alive])]
        columns, new_columns, items, new_items, depth = (
            new_columns,
            columns,
            new_items,
            items,
            depth + 1,
        )
    return np.array(found), np.array(distances)


@compiled(fastmath=True)
def ctc_costs(
    phones: np.ndarray, form_start: np.ndarray, forms: np.ndarray, costs: np.ndarray,
    begin: np.ndarray, finish: np.ndarray,
) -> np.ndarray:  # fmt: skip
    """Each form's cheapest CTC alignment. `costs`, `begin` and `finish` are by frame."""
    results = np.full(len(forms), _FAR, np.float32)
    for index, form in enumerate(forms):
        word = phones[form_start[form] : form_start[form + 1]]
        on_phone, after_phone = (
            np.full(len(word), _FAR, np.float32),
            np.full(len(word), _FAR, np.float32),
        )
        waiting = _FAR
        for frame in range(len(costs)):
            waiting = min(waiting, begin[frame])
            blank = costs[frame, 0]
            for at in range(len(word) - 1, -1, -1):
                before = waiting if at == 0 else min(after_phone[at - 1], on_phone[at - 1])
                after_phone[at] = min(after_phone[at], on_phone[at]) + blank
                on_phone[at] = min(on_phone[at], before) + costs[frame, word[at]]
            waiting += blank
            results[index] = min(
                results[index], min(on_phone[-1], after_phone[-1]) + finish[frame + 1]
            )
    return results
