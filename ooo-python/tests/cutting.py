"""Ways to cut an input into chunks."""

from itertools import pairwise


def in_order(rng, data, longest=7):
    """Pairs of an offset and a chunk. Some chunks are empty."""
    cuts = [0]
    while cuts[-1] < len(data):
        cuts.append(min(len(data), cuts[-1] + rng.randint(0, longest)))
    return [(start, data[start:end]) for start, end in pairwise(cuts)]


def tokens(rng, data, longest=7):
    return [chunk for _, chunk in in_order(rng, data, longest)]


def shuffled(rng, data, longest=7):
    """Each position comes once."""
    chunks = in_order(rng, data, longest)
    rng.shuffle(chunks)
    return chunks


def overlapping(rng, data, longest=7):
    """Each position comes once or twice."""
    again = in_order(rng, data, longest)
    chunks = in_order(rng, data, longest) + rng.sample(again, len(again) // 2)
    rng.shuffle(chunks)
    return chunks
