"""The compiled core of the phone search: frame-synchronous Viterbi token passing for CTC.

A token waits in a word state on blanks, or walks a prefix tree. Inside a word, a phone may
follow itself only after a blank. Tokens with different words behind them are kept apart, up
to n_best in one place, which makes the n-best exact as long as nothing is pruned.

Arrays are made outside the compiled functions, since each numpy call adds to the first start.
"""

import numpy as np

from recognizer.search.phone_graph import CALL, FINAL, STATE, WORD_END
from recognizer.support.compiled import compiled, plain_int

RETURN = -1
"""The label recorded on leaving a called graph."""

TOKEN = np.dtype([
    ("node", np.int32),
    ("resume", np.int32),  # The state to return to from a called graph; -1 outside one.
    ("on_blank", np.int32),
    ("word_start", np.int32),
    ("record", np.int32),
    ("label_base", np.int32),  # Where the current graph's labels begin.
    ("history", np.int64),  # A hash of the labels passed.
    ("score", np.float64),
], align=True)  # fmt: skip
RECORD = np.dtype([
    ("previous", np.int32), ("label", np.int32), ("start", np.int32), ("end", np.int32),
    ("score", np.float64),
], align=True)  # fmt: skip


@compiled(inner=True, forceinline=True)
def _hash(node: int, resume: int, on_blank: int, history: int) -> int:
    mixed = (history + node * 2 + on_blank + resume * 1000003) * 6364136223846793005
    return mixed >> 33


@compiled(inner=True, forceinline=True)
def _offer(tokens: np.ndarray, count: int, table: np.ndarray) -> int:
    """Merge tokens[count] into those before it. Return where it went, or -1 if it lost."""
    new, mask = tokens[count], len(table) - 1
    slot = _hash(new.node, new.resume, new.on_blank, new.history) & mask
    while table[slot] >= 0:
        old = tokens[table[slot]]
        if (
            old.node == new.node
            and old.history == new.history
            and old.resume == new.resume
            and old.on_blank == new.on_blank
        ):
            if new.score <= old.score:
                return -1
            tokens[table[slot]] = new
            return int(table[slot])
        slot = (slot + 1) & mask
    if count + 1 == len(tokens):
        return -1
    table[slot] = count
    return count


@compiled(inner=True)
def _emit(
    nodes: np.ndarray, active: np.ndarray, scores: np.ndarray, frame: int, beam: float,
    tokens: np.ndarray, table: np.ndarray,
) -> tuple[int, float]:  # fmt: skip
    """Move each token by one frame: to a blank, on the same phone, or to a next phone."""
    count, floor = plain_int(0), -np.inf
    for token in active:
        here = nodes[token.node]
        child, move = token.node, -2
        while True:
            if move == -2:
                score = token.score + scores[0]
            elif move == -1:
                score = -np.inf if token.on_blank else token.score + scores[here.kind]
            else:
                step = here.child if move == 0 else nodes[child].sibling
                if step == 0:
                    break
                child += step
                phone = nodes[child].kind
                allowed = phone > 0 and (token.on_blank or phone != here.kind)
                score = (
                    token.score + scores[phone] + here.cost - nodes[child].cost
                    if allowed
                    else -np.inf
                )
            if score > floor:
                floor = max(floor, score - beam)
                tokens[count] = token
                new = tokens[count]
                new.node, new.on_blank, new.score = child, move == -2, score
                if here.kind == STATE:
                    new.word_start = frame
                count += _offer(tokens, count, table) == count
            move += 1
    return count, floor


@compiled(inner=True)
def _cross_words(
    nodes: np.ndarray, entries: np.ndarray, frame: int, floor: float, tokens: np.ndarray,
    count: int, table: np.ndarray, records: np.ndarray, written: int,
) -> tuple[int, int]:  # fmt: skip
    """Follow all that takes no time: word ends, silent arcs, calls and returns."""
    pending = [i for i in range(count) if frame < 0 or not tokens[i].on_blank]
    done = 0
    while done < len(pending):
        token = tokens[pending[done]]
        done += 1
        child, step = token.node, nodes[token.node].child
        while step and written < len(records):
            child += step
            leaf = nodes[child]
            step = leaf.sibling
            score = token.score + nodes[token.node].cost - leaf.cost
            if leaf.kind > 0 or score <= floor or (leaf.kind == FINAL and token.resume < 0):
                continue
            tokens[count] = token
            new = tokens[count]
            new.node, new.on_blank, new.score = child + leaf.child, 1, score
            label = token.label_base + leaf.label
            if leaf.kind == CALL:
                if token.resume >= 0 or entries[label, 0] < 0:
                    continue
                new.resume, new.node, new.label_base = (
                    new.node,
                    entries[label, 0],
                    entries[label, 1],
                )
            elif leaf.kind == FINAL:
                new.node, new.resume, new.label_base, label = token.resume, -1, 0, RETURN
            recorded = leaf.kind in (WORD_END, CALL, FINAL)
            if recorded:
                record = records[written]
                record.previous, record.label, record.score = token.record, label, score
                record.start, record.end = token.word_start, frame + 1
                mixed = (token.history + label + 2) * 2862933555777941757
                new.record, new.history = written, mixed ^ (mixed >> 29)
            place = _offer(tokens, count, table)
            if place >= 0:
                pending.append(place)
                count += place == count
                written += recorded
    return count, written


@compiled(inner=True)
def _ranked(costs: np.ndarray, order: np.ndarray, spare: np.ndarray, size: int) -> np.ndarray:
    """Merge-sorts order[:size] by cost. numba takes two seconds to compile np.argsort."""
    width = 1
    while width < size:
        for low in range(0, size, 2 * width):
            middle, high = min(low + width, size), min(low + 2 * width, size)
            left, right = low, middle
            for place in range(low, high):
                from_left = right == high or (
                    left < middle and costs[order[left]] <= costs[order[right]]
                )
                spare[place] = order[left if from_left else right]
                left, right = left + from_left, right + 1 - from_left
        order, spare, width = spare, order, 2 * width
    return order


@compiled(inner=True)
def _prune(
    tokens: np.ndarray, floor: float, n_best: int, table: np.ndarray, kept: np.ndarray,
    costs: np.ndarray, scratch: np.ndarray,
) -> int:  # fmt: skip
    """Keep the best tokens, best first, and no more than n_best of them in one place."""
    alive, sharing, living = scratch[0], scratch[2], plain_int(0)
    for index in range(len(tokens)):
        alive[living], costs[index] = index, -tokens[index].score
        living += tokens[index].score > floor
    count, mask = 0, len(table) - 1
    for index in _ranked(costs, alive, scratch[1], living)[:living]:
        if count == len(kept):
            break
        new = tokens[index]
        slot = _hash(new.node, new.resume, new.on_blank, plain_int(0)) & mask
        while table[slot] >= 0:
            old = kept[table[slot]]
            if old.node == new.node and old.resume == new.resume and old.on_blank == new.on_blank:
                break
            slot = (slot + 1) & mask
        if table[slot] < 0:
            table[slot], sharing[count] = count, 0
        if sharing[table[slot]] < n_best:
            sharing[table[slot]] += 1
            kept[count] = new
            count += 1
    return count


@compiled()
def _run(
    nodes: np.ndarray, entries: np.ndarray, scores: np.ndarray, beam: float, n_best: int,
    tokens: np.ndarray, active: np.ndarray, table: np.ndarray, costs: np.ndarray,
    scratch: np.ndarray, records: np.ndarray, frame: int, living: int, written: int,
) -> tuple[int, int, int]:  # fmt: skip
    """Go on until the records run short, or to the end, where only final tokens stay alive."""
    while frame < len(scores):
        if len(records) - written < 2 * len(tokens):
            return frame, living, written
        table[:] = -1
        if frame < 0:
            count, floor = _offer(tokens, written, table) + 1, -np.inf
        else:
            count, floor = _emit(nodes, active[:living], scores[frame], frame, beam, tokens, table)
        count, written = _cross_words(
            nodes, entries, frame, floor, tokens, count, table, records, written
        )
        table[:] = -1
        living = _prune(tokens[:count], floor, n_best, table, active, costs, scratch)
        frame += 1
    count = 0
    for token in active[:living]:
        child, step = token.node, nodes[token.node].child
        while step and token.resume < 0:
            child += step
            step = nodes[child].sibling
            if nodes[child].kind == FINAL:
                tokens[count] = token
                tokens[count].score -= nodes[child].cost
                count += 1
    return frame, count, written


def pass_tokens(
    nodes: np.ndarray, entries: np.ndarray, scores: np.ndarray, beam: float, max_active: int,
    n_best: int,
) -> tuple[np.ndarray, np.ndarray]:  # fmt: skip
    """Return the tokens that end in a final state, and the records that they point into.

    `entries` gives, for each label that is a call, the first node and label of its graph.
    """
    capacity = 8 * max_active
    tokens, active = np.empty(capacity, TOKEN), np.empty(max_active, TOKEN)
    table = np.empty(1 << (3 * capacity // 2 - 1).bit_length(), np.int32)
    space = tokens, active, table, np.empty(capacity), np.empty((3, capacity), np.int32)
    records = np.empty(8 * capacity, RECORD)
    tokens[0] = 0, -1, 1, 0, -1, 0, 0, 0.0  # On a blank in the start state.
    frame, living, written = -1, 0, 0
    while True:
        frame, living, written = _run(
            nodes, entries, scores, float(beam), n_best, *space, records, frame, living, written
        )
        if frame == len(scores):
            return tokens[:living], records[:written]
        full, records = records, np.empty(4 * len(records), RECORD)
        records[:written] = full[:written]
