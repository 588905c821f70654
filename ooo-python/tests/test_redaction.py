import asyncio
import io
import random
import re

import cutting
import pytest
import random_patterns

import ooo

PIN = ooo.Finder({"pin": r"pin=(?P<secret>\d+)"})


def secret_spans(pattern, subject):
    for match in re.finditer(pattern, subject):
        yield match.span("secret" if match.groupdict().get("secret") is not None else 0)


def spans_in_bytes(patterns, text):
    for pattern in patterns:
        if isinstance(pattern, bytes):
            yield from secret_spans(pattern, text.encode())
        else:
            for span in secret_spans(pattern, text):
                yield tuple(len(text[:at].encode()) for at in span)


def masked(units, widths, spans, replacement):
    """The units that no span touches, with one replacement for each run of spans that overlap."""
    spans, starts, reach = sorted(spans), [], 0
    for start, end in spans:
        if start >= reach:
            starts.append(start)
        reach = max(reach, end)
    output, at = [], 0
    for unit, width in zip(units, widths, strict=True):
        output += [replacement for start in starts if at <= start < at + width]
        if not any(start < at + width and at < end for start, end in spans):
            output.append(unit)
        at += width
    return replacement[:0].join(output)


@pytest.mark.parametrize("seed", range(8))
def test_redaction_masks_what_re_finds_however_the_text_is_cut(seed):
    rng = random.Random(seed)
    changed = 0
    for _ in range(25):
        patterns = [random_patterns.pattern(rng, rng.random() < 0.4) for _ in range(2)]
        finder = ooo.Finder(patterns)
        for _ in range(8):
            text = random_patterns.text(rng, letters=random_patterns.LETTERS + "\ud83d\udc80\ufffd")
            replacement = rng.choice(["█", "", "<\ufffd>"])
            readable = re.sub("[\ud800-\udfff]", "\ufffd", text)
            spans = list(spans_in_bytes(patterns, readable))

            widths = [len(character.encode()) for character in readable]
            output = "".join(finder.redact(cutting.tokens(rng, text), replacement))
            assert output == masked(text, widths, spans, replacement), (patterns, text)
            changed += output != text

            data = readable.encode()
            units = [bytes([byte]) for byte in data]
            expected = masked(units, [1] * len(data), spans, replacement.encode())
            assert b"".join(finder.redact(cutting.tokens(rng, data), replacement)) == expected
    assert changed > 50


def test_only_the_undecided_is_held_back():
    tokens = ["my p", "in=47", "11", ", ok p", "ie"]
    assert list(PIN.redact(tokens, "*")) == ["my ", "pin=*, ok ", "pie"]


def test_a_lone_surrogate_does_not_cut_a_secret_short():
    finder = ooo.Finder([r"key=\S+"])
    assert "".join(finder.redact(["\udc80 key=ab\udcffcd \ud83d"], "*")) == "\udc80 * \ud83d"


def test_a_character_is_masked_whole_if_a_bytes_pattern_touches_it():
    assert "".join(ooo.Finder([rb"=.", rb"\x98"]).redact("a=語b😀c", "*")) == "a*b*c"


def test_a_whole_text_or_a_file_is_redacted_too():
    for source in ("é pin=1\npin=2", io.StringIO("é pin=1\npin=2")):
        assert "".join(PIN.redact(source, "*")) == "é pin=*\npin=*"
    for source in (b"\xff pin=1", io.BytesIO(b"\xff pin=1"), [bytearray(b"\xff pin=1")]):
        assert b"".join(PIN.redact(source, b"\xfe")) == b"\xff pin=\xfe"
    assert list(PIN.redact([], "*")) == []


@pytest.mark.parametrize("longest", [1, 4, 100])
@pytest.mark.parametrize("text", ["a <secret of some length> z", "a <secret>", "a <secret of"])
def test_an_overrun_is_raised_before_any_of_the_secret_leaves(text, longest):
    finder = ooo.Finder({"tag": "<[^>]*>"}, max_len=7)
    for subject in (text, text.encode()):
        tokens, output = cutting.tokens(random.Random(2), subject, longest), []
        with pytest.raises(ooo.Overrun, match="'tag'"):
            output.extend(finder.redact(tokens, "*"))
        assert subject[:2].startswith(subject[:0].join(output))
        assert subject[:0].join(finder.redact(tokens, "*", overruns="ignore")) == subject


def test_what_is_held_back_stays_back_when_the_input_fails():
    def tokens():
        yield "my pin=47"
        raise ConnectionError

    output = []
    with pytest.raises(ConnectionError):
        output.extend(PIN.redact(tokens(), "*"))
    assert output == ["my "]


@pytest.mark.parametrize(
    ("chunks", "replacement"),
    [(["a", b"b"], "*"), ([b"a", "b"], "*"), (["a", None], "*"), ([None], "*"), (["a"], b"*")],
)
def test_str_and_bytes_do_not_mix(chunks, replacement):
    with pytest.raises(TypeError):
        list(PIN.redact(chunks, replacement))


def test_bad_arguments_are_refused_before_anything_is_read():
    with pytest.raises(ValueError, match='"raise" or "ignore"'):
        PIN.redact([], "*", overruns="skip")
    with pytest.raises(TypeError, match="replacement"):
        PIN.redact([], None)
    with pytest.raises(TypeError, match="async"):
        PIN.aredact(["a"], "*")


def aredacted(finder, tokens, **options):
    async def reply():
        for token in tokens:
            await asyncio.sleep(0)
            yield token

    async def collect():
        return [text async for text in finder.aredact(reply(), "*", **options)]

    return asyncio.run(collect())


def test_aredact_releases_as_redact_does():
    assert aredacted(PIN, ["é p", "in=4", "7 pin=1"]) == ["é ", "pin=* ", "pin=*"]
    assert aredacted(PIN, [b"pin", b"=1"]) == [b"pin=*"]


def test_aredact_raises_an_overrun():
    finder = ooo.Finder(["<[^>]*>"], max_len=3)
    with pytest.raises(ooo.Overrun):
        aredacted(finder, ["<ab", "cd>"])
    assert "".join(aredacted(finder, ["<ab", "cd>"], overruns="ignore")) == "<abcd>"
