"""`scenic` on a small stand-in for the forest database, and on real forests."""

import base64
import csv
import io
import os
import re
from collections import Counter
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from pictures import SAMPLES, noise, stand_in, write_ppm
from PIL import Image


@pytest.fixture(scope="module")
def forest(tmp_path_factory):
    return stand_in(tmp_path_factory.mktemp("stand-in"), "--size", "96x64", "--per-plot", 4)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = Counter(), []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags[tag] += 1

    def handle_data(self, text):
        self.texts.append(text)


def test_the_stand_in_has_the_papers_folders_and_counts(tmp_path):
    write_ppm(tmp_path / "photographs/a.ppm", np.full((40, 30, 3), 90, np.uint8))
    folder = stand_in(
        tmp_path / "all", "--size", "24x16", "--photographs", tmp_path / "photographs"
    )
    counts = Counter(str(path.parent.relative_to(folder)) for path in folder.rglob("*.ppm"))
    assert (len(counts), counts.total()) == (20, 679)
    assert (counts["b01/p003"], counts["b01/p004"], counts["b04/p017"]) == (40, 39, 32)
    assert (np.asarray(Image.open(folder / "b02/p019/32.ppm")) == 90).all()


def test_metadata_comes_from_folders_and_comments(prismfft, forest):
    record = prismfft.records("scenic", ".", cwd=forest / "b01/p003")[2]
    assert (record["block"], record["plot"], record["angle"]) == ("b01", "p003", 0)
    assert (record["date"], record["season"]) == ("1994-10-15", "fall")
    assert f"SBE rating: {record['rating']:.2f}" in record["comments"]
    assert "stand-in" in record["comments"]


@pytest.mark.parametrize("keys", ["block", "plot", "season", "block,season"])
def test_summaries_agree_with_pandas(prismfft, forest, keys):
    groups = pd.DataFrame(prismfft.records("scenic", forest)).groupby(keys.split(","))
    summary = pd.DataFrame(prismfft.records("scenic", forest, "--summary", keys))
    summary = summary.set_index(keys.split(",")).sort_index()
    assert list(summary.images) == list(groups.size())
    assert np.allclose(summary.score_sd, groups.score.std(), atol=1e-6)
    for field in ("score", "rating", "mean_g", "long_lines_pct"):
        assert np.allclose(summary[field], groups[field].mean(), atol=1e-6)


def test_images_show_a_trunk_and_are_not_taken_for_input(prismfft, tmp_path):
    pixels = np.zeros((200, 100, 3), np.uint8)
    pixels[:, 40:60] = 200
    write_ppm(tmp_path / "in/plot/trunk.ppm", pixels)
    for _ in range(2):
        (record,) = prismfft.records("scenic", "in", "--images", "in/views")
    assert (record["lines"], record["longest_line"], record["long_lines_pct"]) == (2, 200, 100)
    edges = np.asarray(Image.open(tmp_path / "in/views/plot/trunk.ppm.edges.png"))
    lines = np.asarray(Image.open(tmp_path / "in/views/plot/trunk.ppm.lines.png"))
    assert list(np.flatnonzero(edges.any(0))) == [39, 59]
    assert ((lines[..., 0] == 255) == (edges == 255)).all()


def test_the_gallery_is_one_file_with_every_picture(prismfft, forest, tmp_path):
    records = prismfft.records("scenic", forest / "b01", "--gallery", "g.html")
    assert records == prismfft.records("scenic", forest / "b01")
    tags = Page(tmp_path / "g.html").tags
    assert [tags[tag] for tag in ("article", "img", "svg", "circle", "table")] == [
        20,
        40,
        41,
        20,
        3,
    ]
    preview = re.search(r'base64,([^"]*)', (tmp_path / "g.html").read_text())[1]
    pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(preview, validate=True))))
    assert pixels[..., 1].mean() == pytest.approx(records[0]["mean_g"], abs=2)


def test_odd_names_and_comments_stay_text(prismfft, tmp_path):
    names = ["<script>&amp;.ppm", '=1+1,"a".ppm', "two\nlines \u6a39.ppm"]
    for name in [*names, os.fsdecode(b"\xff.ppm")]:
        write_ppm(tmp_path / name, noise(1), "rating: 3", "season: <b>wet</b>")
    operands = sorted(path.name for path in tmp_path.iterdir())
    text = prismfft("scenic", *operands, "--format", "csv", "--gallery", "g.html").stdout
    cells = [row["file"] for row in csv.DictReader(io.StringIO(text))]
    assert cells[:3] == [names[0], "'" + names[1], names[2]]
    page = Page(tmp_path / "g.html")
    assert set(names) <= set(page.texts) and "<b>wet</b>" in page.texts
    assert page.tags["script"] == 0


def test_the_gallery_names_the_group_without_a_block(prismfft, tmp_path):
    for name in ("in/b01/a.ppm", "in/b.ppm"):
        write_ppm(tmp_path / name, noise(1))
    prismfft("scenic", "in", "--gallery", "g.html")
    assert Page(tmp_path / "g.html").texts.count("unknown") == 1


def test_a_model_of_version_1_is_applied(prismfft, tmp_path):
    write_ppm(tmp_path / "a.ppm", np.full((2, 2, 3), 120, np.uint8))
    (record,) = prismfft.records("scenic", "a.ppm", "--model", SAMPLES / "model-1.json")
    rating = 4 + 0.5 * 2 + 1.5 * 0.75 / np.sqrt(1 + 0.75**2)
    assert record["predicted_rating"] == pytest.approx(rating)
    assert record["score"] == pytest.approx((rating - 1) / 8)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"version": 1', '"version": 2', "version 2"),
        ("mean_g", "mood", "no feature 'mood'"),
        ('"spread": 10', '"spread": 0', "spread of mean_g is 0"),
        ("[0.25]", "[1, 2]", "2 weights for 1 inputs"),
        ("{", "", "not a model"),
    ],
)
def test_a_faulty_model_is_refused(prismfft, forest, tmp_path, old, new, reason):
    (tmp_path / "m.json").write_text((SAMPLES / "model-1.json").read_text().replace(old, new))
    complaint = prismfft("scenic", forest, "--model", "m.json", status=1).stderr
    assert "m.json" in complaint and reason in complaint


def test_real_forests_fall_in_about_the_papers_range(prismfft, data):
    ours = pd.DataFrame(prismfft.records("scenic", data / "forest"))
    paper = pd.read_csv(data / "ouachita/table.csv")
    for field in ("long_lines_pct", "short_lines_pct"):
        assert ours[field].between(paper[field].min(), paper[field].max()).mean() >= 0.8
        assert abs(ours[field].median() - paper[field].median()) < paper[field].std() / 2
