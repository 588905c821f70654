"""Patterns that mean the same to `re` and to Rust's `regex`.

None matches the empty string, and nothing that may be empty is repeated: the two differ there.
"""

from itertools import count

LETTERS = "abc1 \né語😀"

_ATOMS = ["a", "b", "c", "1", "é", "語", "[ab]", "[^a]", "[a-cé]", ".", r"\d", r"\w", r"\s", r"\S"]
_ASCII_ATOMS = [atom for atom in _ATOMS if atom.isascii()]
_AT_LEAST_ONCE = ["", "", "", "+", "+?", "{2}", "{1,3}", "{1,3}?"]
_OPTIONAL = ["?", "??", "*", "*?"]
_ASSERTIONS = [r"\b", "(?m:^)", "(?m:$)"]


def text(rng, longest=60, letters=LETTERS):
    letters = rng.sample(letters, rng.randint(2, len(letters)))
    return "".join(rng.choices(letters, k=rng.randint(0, longest)))


def pattern(rng, is_bytes=False, assertions=True):
    numbers = count()

    def atom(depth):
        if depth == 0 or rng.random() < 0.6:
            return rng.choice(_ASCII_ATOMS if is_bytes else _ATOMS)
        number = next(numbers)
        opening = rng.choice(["(", "(?:", f"(?P<{'secret' if number == 0 else f'g{number}'}>"])
        return opening + "|".join(sequence(depth - 1) for _ in range(rng.randint(1, 2))) + ")"

    def repeated(depth, repetitions):
        inner = atom(depth)
        # An endless repetition of a group can take `re` exponential time.
        bounded = [each for each in repetitions if not each.startswith(("+", "*"))]
        return inner + rng.choice(bounded if inner.startswith("(") else repetitions)

    def sequence(depth):
        items = [repeated(depth, _AT_LEAST_ONCE)]
        items += [repeated(depth, _AT_LEAST_ONCE + _OPTIONAL) for _ in range(rng.randint(0, 2))]
        if assertions and rng.random() < 0.2:
            items.append(rng.choice(_ASSERTIONS))
        rng.shuffle(items)
        return "".join(items)

    whole = sequence(1)
    return whole.encode() if is_bytes else whole
