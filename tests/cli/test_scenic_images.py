"""The image readers, against Pillow and against files written here byte by byte."""

import csv
import io
import itertools
import struct
import zlib

import numpy as np
import pytest
from pictures import means, noise, write_ppm
from PIL import Image, ImageOps


def expect_pictures(prismfft, folder, expected, tolerance=0.51):
    """Compares each file's size, colour means, and luminance at every pixel."""
    records = prismfft.records("scenic", folder, "--images", "views")
    assert len(records) == len(expected)
    for record in records:
        name = record["file"].rsplit("/", 1)[-1]
        pixels = np.asarray(expected[name], float)
        assert (record["height"], record["width"]) == pixels.shape[:2], name
        assert means(record) == pytest.approx(pixels.mean((0, 1)), abs=tolerance), name
        grey = np.asarray(Image.open(prismfft.folder / "views" / f"{name}.grey.png"))
        assert abs(grey - pixels @ [0.299, 0.587, 0.114]).max() <= 0.51 + tolerance, name


def written(folder, files):
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder


def test_real_samples_have_their_published_values(prismfft, data):
    records = prismfft.records("scenic", data / "image-formats")
    found = {record["file"].rsplit("/", 1)[-1]: record for record in records}
    rows = list(csv.DictReader((data / "image-formats/expected.csv").read_text().splitlines()))
    assert len(found) == len(rows)
    for row in rows:
        record = found[row["file"]]
        assert (record["width"], record["height"]) == (int(row["width"]), int(row["height"]))
        tolerance = 1.5 if row["file"].startswith("jpeg") else 0.5
        assert means(record) == pytest.approx(list(map(float, means(row))), abs=tolerance), row


def test_every_form_of_pnm(prismfft, tmp_path):
    rgb = noise(1, 11, 5)
    rgb[0, 0] = [10, 35, 32]  # a line feed, a hash and a space
    grey, bits = rgb[..., [0, 0, 0]], rgb[..., 0] > 127
    bitmap = np.repeat(255 * ~bits[..., None], 3, 2)
    deep = rgb.astype(int) * 4 + 3

    def text(values, between=" "):
        return between.join(map(str, values.astype(int).ravel())).encode()

    def pam(depth):
        return b"P7\n# c\nWIDTH 11\nHEIGHT 5\nDEPTH %d\nMAXVAL 255\nTUPLTYPE X\nENDHDR\n" % depth

    cases = {
        "1.pbm": (b"P1 11 5 " + text(bits, ""), bitmap),
        "2.pgm": (b"P2\n11 5\n255\n" + text(rgb[..., 0], " #c\n"), grey),
        "3.ppm": (b"\xef\xbb\xbfP3\r\n11#c\r\n5 255\r\n" + text(rgb, "\r\n"), rgb),
        "4.pbm": (b"P4\n11 5\n" + np.packbits(bits, 1).tobytes(), bitmap),
        "5.pgm": (b"P5 11 5 15 " + (rgb[..., 0] // 17).tobytes(), grey // 17 * 17),
        "6.ppm": (b"P6\n11 5\n255\n" + rgb.tobytes() + b"\n", rgb),
        "6-crlf.ppm": (b"P6\r\n11 5\r\n255\r\n" + rgb.tobytes(), rgb),
        "6-late.ppm": (b"P6\n11 5\n255\n# rating: 5\n" + rgb.tobytes(), rgb),
        "6-deep.PPM": (b"P6 11 5 1023\n" + deep.astype(">u2").tobytes(), deep * 255 / 1023),
        "7-grey.pam": (pam(2) + rgb[..., :2].tobytes(), grey),
        "7-misnamed.png": (pam(4) + rgb[..., [0, 1, 2, 0]].tobytes(), rgb),
    }
    folder = written(tmp_path / "in", {name: case[0] for name, case in cases.items()})
    expect_pictures(prismfft, folder, {name: case[1] for name, case in cases.items()})


def test_modes_and_orientations_agree_with_pillow(prismfft, tmp_path):
    folder, expected = written(tmp_path / "in", {}), {}
    picture = Image.fromarray(np.dstack([noise(2), noise(3)[..., 0]]))
    for suffix, modes in {
        "png": "1 L LA P RGB RGBA",
        "bmp": "1 L P RGB RGBA",
        "tif": "1 L P RGB RGBA CMYK",
        "jpg": "L RGB CMYK",
    }.items():
        for mode in modes.split():
            name = f"{mode}.{suffix}"
            (picture if "A" in mode else picture.convert("RGB")).convert(mode).save(folder / name)
            expected[name] = Image.open(folder / name).convert("RGB")
    for orientation in range(1, 9):
        plain = picture.convert("RGB")
        plain.getexif()[0x0112] = orientation
        for suffix in ("jpg", "png"):
            name = f"turned{orientation}.{suffix}"
            plain.save(folder / name, exif=plain.getexif())
            expected[name] = ImageOps.exif_transpose(Image.open(folder / name))
        plain.save(folder / f"turned{orientation}.tif", tiffinfo={0x0112: orientation})
        expected[f"turned{orientation}.tif"] = expected[f"turned{orientation}.png"]
    expect_pictures(prismfft, folder, expected, tolerance=1)


def bmp(width, height, bits, coding, table, pixels):
    info = struct.pack("<IiiHHI20x", 40, width, height, 1, bits, coding)
    return b"BM" + struct.pack("<8xI", 54 + len(table)) + info + table + pixels


def test_bmp_run_lengths_bit_fields_and_rows_from_the_top(prismfft, tmp_path):
    black, red, blue = [0, 0, 0], [255, 0, 0], [0, 0, 255]
    palette = bytes([0, 0, 0, 0, 0, 0, 255, 0, 255, 0, 0, 0])
    masks = struct.pack("<3I", 0xF800, 0x7E0, 0x1F)
    files = {
        "8.bmp": bmp(3, 2, 8, 1, palette, bytes([3, 1, 0, 0, 0, 3, 2, 0, 1, 0, 0, 1])),
        "4.bmp": bmp(3, 2, 4, 2, palette, bytes([3, 0x11, 0, 0, 0, 3, 0x20, 0x10, 0, 1])),
        "16.bmp": bmp(3, -2, 16, 3, masks, struct.pack("<8H", 0x1F, 0, 0xF800, 0, *[0xF800] * 4)),
    }
    expected = dict.fromkeys(files, [[blue, black, red], [red] * 3])
    expect_pictures(prismfft, written(tmp_path / "in", files), expected)


def test_damaged_files_are_refused_by_name_and_the_rest_go_on(prismfft, tmp_path):
    huge = b"IHDR" + struct.pack(">IIB4B", 60000, 60000, 8, 2, 0, 0, 0)
    huge_png = b"\x89PNG\r\n\x1a\n\0\0\0\r" + huge + struct.pack(">I", zlib.crc32(huge))
    cases = {
        "empty.png": (b"", "empty"),
        "text.jpg": (b"hello", "not a PNM, JPEG"),
        "huge.ppm": (b"P6 60000 60000 255\n", "limit of 150 megapixels"),
        "huge.png": (huge_png + b"\0\0\0\0IDAT", "limit of 150 megapixels"),
        "huge.bmp": (bmp(2**31 - 1, -(2**31), 24, 0, b"", b""), "limit of 150 megapixels"),
        "hollow.ppm": (b"P6 12000 12000 255\nabc", "truncated"),
        "negative.ppm": (b"P6 -4 4 255\n", "'-4' is not a valid width"),
        "overflow.ppm": (b"P6 4 " + b"9" * 30 + b" 255\n", "not a valid height"),
        "zero.ppm": (b"P6 0 4 255\n", "empty size"),
        "maxval.ppm": (b"P6 1 1 0\nabc", "outside 1 to 65535"),
        "bright.pgm": (b"P2 1 1 15 16", "past the header's maximum"),
    }
    folder = written(tmp_path / "in", {name: case[0] for name, case in cases.items()})
    for suffix in ("ppm", "png", "jpg", "tif", "bmp"):
        path = folder / f"cut.{suffix}"
        Image.fromarray(noise(4, 64, 64)).save(path)
        path.write_bytes(path.read_bytes()[:-900])
        cases[path.name] = (None, "truncated")
    write_ppm(folder / "good.ppm", noise(5))
    records = {record["file"]: record for record in prismfft.records("scenic", "in", status=1)}
    assert 0 < records.pop("in/good.ppm")["score"] < 1
    assert len(records) == len(cases)
    for name, (_, reason) in cases.items():
        assert set(records[f"in/{name}"]) == {"file", "error"}
        assert reason in records[f"in/{name}"]["error"], name


def claiming_144_megapixels(suffix, **options):
    buffer = io.BytesIO()
    Image.fromarray(noise(8, 16, 16)).save(buffer, suffix, **options)
    content, side = buffer.getvalue(), struct.pack("<H", 12000)
    if suffix == "jpeg":
        return content.replace(b"\x08\0\x10\0\x10", b"\x08" + side[::-1] * 2)
    for tag, kind in itertools.product((256, 257, 278), (3, 4)):  # width, height, rows in a strip
        entry = struct.pack("<HHI", tag, kind, 1)
        content = content.replace(entry + b"\x10\0", entry + side)
    return content


def test_a_small_file_that_claims_a_huge_picture_is_not_decoded(prismfft, tmp_path):
    jpeg = claiming_144_megapixels("jpeg")
    files = {
        "huffman.jpg": jpeg,
        "arithmetic.jpg": jpeg.replace(b"\xff\xc0", b"\xff\xc9"),
        "runs.bmp": bmp(12000, 12000, 8, 1, bytes(4), bytes([0, 1])),
    }
    for coding in ("raw", "packbits", "tiff_lzw", "tiff_adobe_deflate", "jpeg"):
        files[f"{coding}.tif"] = claiming_144_megapixels("tiff", compression=coding)
    records = prismfft.records("scenic", written(tmp_path / "in", files), status=1)
    assert len(records) == len(files)
    for record in records:
        assert "its header calls for" in record["error"], record


def test_a_blank_picture_is_read_however_well_it_packs(prismfft, tmp_path):
    folder, blank = written(tmp_path / "in", {}), Image.new("RGB", (1024, 1024))
    blank.save(folder / "blank.png", optimize=True)
    blank.convert("L").save(folder / "blank.jpg", optimize=True)
    for coding in ("packbits", "tiff_lzw", "tiff_adobe_deflate", "jpeg"):
        blank.save(folder / f"{coding}.tif", compression=coding, tiffinfo={278: 1024})
    assert [means(record) for record in prismfft.records("scenic", folder)] == [[0, 0, 0]] * 6


def test_pixels_that_look_like_a_long_comment(prismfft, tmp_path):
    (tmp_path / "flat.ppm").write_bytes(b"P6 600 600 255\n" + b"#" * (600 * 600 * 3) + b"\n")
    assert means(prismfft.records("scenic", "flat.ppm")[0]) == [35, 35, 35]


def test_random_damage_never_stops_the_batch(prismfft, tmp_path):
    random, files = np.random.default_rng(6), {}
    picture = Image.fromarray(noise(7, 16, 12))
    for suffix in ("ppm", "png", "jpg", "tif", "bmp"):
        picture.save(tmp_path / f"whole.{suffix}")
        for number in range(60):
            content = np.fromfile(tmp_path / f"whole.{suffix}", np.uint8)
            content[random.integers(2, 200, 2)] = random.integers(0, 256, 2)
            files[f"{number}.{suffix}"] = content.tobytes()
    records = prismfft.records("scenic", written(tmp_path / "in", files), status=1)
    assert len(records) == len(files)
    assert all("error" in record or 0 < record["score"] < 1 for record in records)
