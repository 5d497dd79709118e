import contextlib
import io
import wave

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from verify.cli import invoke
from verify.errors import InputError
from verify.running import audio


def wav(frames, width=2, rate=8000):
    """Written by the standard library, from a row of integers for each frame."""
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((len(frames[0]), width, rate, 0, "NONE", ""))
        for sample in np.ravel(frames).tolist():
            stored = sample + 128 * (width == 1)
            file.writeframesraw(stored.to_bytes(width, "little", signed=width > 1))
    return buffer.getvalue()


@pytest.fixture
def filtered(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(sound, response):
        (tmp_path / "sound.wav").write_bytes(sound)
        (tmp_path / "response").write_bytes(response)
        status = invoke(["run", "convolve", "sound.wav", "response", "--output", "out.wav"])
        return (tmp_path / "out.wav").read_bytes() if status == 0 else status

    return run


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_an_echo_in_each_channel(filtered, width):
    sound = wav([[40, -8], [-20, 4]], width)
    assert filtered(sound, b"1 0 0.5") == wav([[40, -8], [-20, 4], [20, -4], [-10, 2]], width)


def test_a_long_response_from_a_wav_file_agrees_with_the_direct_sum(filtered):
    generator = np.random.default_rng(0)
    sound, response = generator.integers(-2000, 2000, (2, 3000, 1))
    result = audio.decode(filtered(wav(sound), wav(response)), "out").samples[0] * 2**15
    assert abs(result - np.convolve(sound[:, 0], response[:, 0]) / 2**15).max() <= 0.5001


def test_a_result_that_would_clip_is_turned_down(filtered, capsys):
    assert filtered(wav([[32767], [1000]]), b"2") == wav([[32767], [1000]])
    assert "6.0 dB" in capsys.readouterr().err


def test_floats_stay_floats_and_are_not_turned_down(filtered):
    sound = audio.encode(audio.Sound(np.array([[0.75, -1.0]]), 8000, 3, 4))
    assert audio.decode(filtered(sound, b"2"), "out").samples.tolist() == [[1.5, -2.0]]


@pytest.mark.parametrize(
    ("sound", "response", "message"),
    [
        (wav([[1]]), wav([[1]], rate=44100), "44100 Hz"),
        (wav([[1, 2]]), wav([[1, 2, 3]]), "3 channels"),
        (wav([[1], [2]])[:-2], b"1", "cut short"),
        (b"ID3 an mp3", b"1", "not a WAV file"),
    ],
)
def test_bad_sounds_are_refused(filtered, capsys, sound, response, message):
    assert filtered(sound, response) == 2
    assert message in capsys.readouterr().err


@given(st.dictionaries(st.integers(0, 51), st.integers(0, 255), max_size=3), st.integers(0, 80))
def test_a_damaged_file_is_read_or_refused(damage, length):
    data = bytes(damage.get(k, byte) for k, byte in enumerate(wav([[1, 2], [3, 4]])))[:length]
    with contextlib.suppress(InputError):
        assert np.isfinite(audio.decode(data, "f").samples).all()
