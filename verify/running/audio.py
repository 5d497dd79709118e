"""WAV files, and filtering one by an impulse response.

Python's `wave` reads neither floats nor, before 3.12, the extensible header, and impulse responses
mostly come with one or the other.
"""

import os
import struct
from dataclasses import dataclass, replace

import numpy as np

from algorithms.fast.polynomials import convolve_floats
from algorithms.fast.transform import Floats
from verify.errors import InputError
from verify.files import MEBIBYTE, read_bytes
from verify.running.lists import Note, read_numbers

MAX_BYTES = 256 * MEBIBYTE
MAX_SAMPLES = 2**27  # Of the result, over all its channels.

_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_FORMATS = {(_PCM, 1), (_PCM, 2), (_PCM, 3), (_PCM, 4), (_FLOAT, 4), (_FLOAT, 8)}
_HEADER = struct.Struct("<HHIIHH")  # Encoding, channels, rate, bytes a second and a frame, bits.
_STREAMED = 0x7FFF0000  # A program that writes to a pipe gives a length of at least this.


@dataclass(frozen=True)
class Sound:
    samples: Floats  # A row for each channel; full scale is 1.
    rate: int
    encoding: int
    width: int  # Bytes in a sample.


def is_wav(path: str) -> bool:
    if path.lower().endswith(".wav"):
        return True
    try:
        if os.path.isfile(path):  # A look at a pipe would use it up.
            with open(path, "rb") as file:
                return file.read(4) == b"RIFF"
    except OSError:
        pass
    return False


def filter_file(path: str, response_path: str, note: Note) -> bytes:
    """A WAV file convolved with a response, which is a WAV file or a list, in its own format."""
    sound = decode(read_bytes(path, MAX_BYTES), path)
    try:
        samples = _filtered(sound, _response(response_path, sound, note))
    except OverflowError:
        raise InputError(f"the response in {response_path} is too large for floats") from None
    if sound.encoding == _PCM:
        scale = 2.0 ** (8 * sound.width - 1)
        excess = max(samples.max() / (1 - 1 / scale), -samples.min())
        if excess > 1 + 0.25 / scale:
            note(f"turned the result down by {20 * np.log10(excess):.1f} dB, or it would clip")
            samples /= excess
    elif np.abs(samples).max() > np.finfo(f"f{sound.width}").max:
        raise InputError(f"the result is too large for the floats of {path}")
    return encode(replace(sound, samples=samples))


def _response(path: str, sound: Sound, note: Note) -> Floats:
    if not is_wav(path):
        return np.array([read_numbers(path, note)], np.float64)
    response = decode(read_bytes(path, MAX_BYTES), path)
    if response.rate != sound.rate:
        raise InputError(
            f"{path} is sampled at {response.rate} Hz, and the sound at {sound.rate} Hz"
        )
    counts = len(response.samples), len(sound.samples)
    if counts[0] != counts[1] and 1 not in counts:
        raise InputError(f"{path} has {counts[0]} channels, and the sound {counts[1]}")
    return response.samples


def _filtered(sound: Sound, response: Floats) -> Floats:
    signal = sound.samples
    channels, length = max(len(signal), len(response)), signal.shape[1] + response.shape[1] - 1
    if channels * length > MAX_SAMPLES:
        raise InputError(f"the result would have more than the limit of {MAX_SAMPLES:,} samples")
    samples = np.empty((channels, length))
    for k in range(channels):
        samples[k] = convolve_floats(signal[k % len(signal)], response[k % len(response)])
    return samples


def decode(data: bytes, path: str) -> Sound:
    header, body = _chunks(data, path)
    encoding, channels, rate, _, frame, bits = _HEADER.unpack_from(header)
    if encoding == _EXTENSIBLE:
        encoding = int.from_bytes(header[24:26], "little")
    width = -(-bits // 8)
    if (encoding, width) not in _FORMATS:
        raise InputError(f"{path} is not PCM of 8 to 32 bits, nor floats; save it as one of those")
    if frame != channels * width or not 0 < rate * frame < 2**32:
        raise InputError(f"{path} has a damaged header: its rate, channels and sizes disagree")
    if len(body) == 0 or len(body) % frame:
        raise InputError(f"{path} ends within a sample" if body else f"{path} holds no samples")
    if encoding == _FLOAT:
        stored = np.frombuffer(body, f"<f{width}")
        if not np.isfinite(stored).all():
            raise InputError(f"{path} holds an infinity or a NaN")
        samples = stored.astype(np.float64)
    else:
        words = np.zeros((len(body) // width, 4), np.uint8)
        words[:, 4 - width :] = np.frombuffer(body, np.uint8).reshape(-1, width)
        if width == 1:  # Bytes alone are unsigned.
            words[:, 3] ^= 0x80
        samples = words.view("<i4") / 2.0**31
    return Sound(samples.reshape(-1, channels).T, rate, encoding, width)


def _chunks(data: bytes, path: str) -> tuple[memoryview, memoryview]:
    """The format chunk and the samples."""
    if data[:4] != b"RIFF" or data[8:12] != b"WAVE":
        raise InputError(f"{path} is not a WAV file")
    chunks: dict[bytes, memoryview] = {}
    position = 12
    for _ in range(1000):  # Real files have a handful.
        if position + 8 > len(data) or {b"fmt ", b"data"} <= chunks.keys():
            break
        name, size = struct.unpack_from("<4sI", data, position)
        chunks[name] = memoryview(data)[position + 8 : position + 8 + size]
        if len(chunks[name]) < size < _STREAMED:
            raise InputError(f"{path} is cut short: {size - len(chunks[name]):,} bytes are missing")
        position += 8 + size + size % 2
    if len(chunks.get(b"fmt ", b"")) < _HEADER.size or b"data" not in chunks:
        raise InputError(f"{path} lacks the format or the data of a WAV file")
    return chunks[b"fmt "], chunks[b"data"]


def encode(sound: Sound) -> bytes:
    """Samples of PCM must lie within full scale."""
    samples, width, channels = sound.samples.T.reshape(-1), sound.width, len(sound.samples)
    if sound.encoding == _FLOAT:
        body = samples.astype(f"<f{width}").tobytes()
    else:
        words = np.rint(samples * 2.0 ** (8 * width - 1)).astype("<i4") + 128 * (width == 1)
        body = words.view(np.uint8).reshape(-1, 4)[:, :width].tobytes()
    frame = channels * width
    if frame >= 2**16 or sound.rate * frame >= 2**32:
        raise InputError(f"{channels} channels at {sound.rate} Hz do not fit a WAV file")
    header = _HEADER.pack(
        sound.encoding, channels, sound.rate, sound.rate * frame, frame, 8 * width
    )
    return _chunk(b"RIFF", b"WAVE" + _chunk(b"fmt ", header) + _chunk(b"data", body))


def _chunk(name: bytes, body: bytes) -> bytes:
    return name + struct.pack("<I", len(body)) + body + b"\0" * (len(body) % 2)
