"""`scenic-fit` and `scenic-scale`."""

import json

import numpy as np
import pandas as pd
import pytest
from pictures import noise, stand_in, write_ppm
from scipy.stats import norm


def fit(prismfft, *words, **options):
    (record,) = prismfft.records("scenic-fit", *words, "--out", "model.json", **options)
    return record


def fit_table(prismfft, columns, *words):
    pd.DataFrame(columns).to_csv(prismfft.folder / "r.csv", index=False)
    return fit(prismfft, "r.csv", *words)


def test_ridge_is_chosen_for_a_line_and_finds_its_slope(prismfft, tmp_path):
    a, b, error = np.random.default_rng(1).uniform(-1, 1, (3, 40))
    record = fit_table(prismfft, {"clutter": a, "coherence": b, "rating": 5 + 2 * a + 0.3 * error})
    assert record["method"] == "ridge" and record["cross_validated_r"] > 0.95
    inputs = json.loads((tmp_path / "model.json").read_text())["inputs"]
    assert [each["weight"] / each["spread"] for each in inputs] == pytest.approx([2, 0], abs=0.15)


def test_signed_ridge_keeps_the_papers_signs_against_the_data(prismfft, tmp_path):
    green, long, other, error = np.random.default_rng(5).uniform(-1, 1, (4, 200))
    table = {"green_share": green, "long_lines_pct": long, "clutter": other}
    table["rating"] = 5 + 2 * green - 0.3 * long - other + 0.3 * error
    fit_table(prismfft, table, "--method", "signed-ridge", "--scale", "0-10")
    model = json.loads((tmp_path / "model.json").read_text())
    slopes = {each["name"]: each["weight"] / each["spread"] for each in model["inputs"]}
    assert 0 < slopes["long_lines_pct"] < 0.02
    assert [slopes["green_share"], slopes["clutter"]] == pytest.approx([2, -1], abs=0.1)
    assert (model["lowest"], model["highest"]) == (0, 10)
    refused = prismfft("scenic-fit", "r.csv", "--out", "m", "--scale", "1-5", status=1)
    assert "off the scale 1-5" in refused.stderr


def test_the_network_is_chosen_for_a_curve(prismfft):
    a, b, error = np.random.default_rng(2).uniform(-1, 1, (3, 80))
    record = fit_table(prismfft, {"x": a, "y": b, "rating": a * a + a * b + 0.1 * error})
    assert record["method"] == "network"
    assert record["cross_validated_r"] > 0.9 > 0.3 > record["ridge_r"]


def test_validation_finds_nothing_in_noise_once_copies_are_grouped(prismfft):
    values = np.random.default_rng(3).normal(size=(30, 21)).repeat(3, axis=0)
    table = {f"x{i}": values[:, i] for i in range(20)}
    table |= {"rating": values[:, 20], "stand": np.arange(90) // 3}
    features = ["--method", "ridge", "--features", ",".join(list(table)[:20])]
    assert fit_table(prismfft, table, *features)["cross_validated_r"] > 0.5
    assert fit_table(prismfft, table, *features, "--group", "stand")["cross_validated_r"] < 0.3


def test_ratings_from_comments_a_list_and_ready_features_give_one_model(prismfft, tmp_path):
    stand_in(tmp_path / "forest", "--size", "96x64", "--per-plot", 4)
    ridge = ["--method", "ridge"]
    commented = fit(prismfft, "forest", *ridge, ranks=2)
    assert commented["images"] == 80 and commented["cross_validated_r"] > 0.5

    prismfft("scenic", "forest", "--model", "model.json", "--out", "scores.csv")
    scores = pd.read_csv(tmp_path / "scores.csv")
    assert scores.predicted_rating.corr(scores.rating) > commented["cross_validated_r"]
    assert fit(prismfft, "scores.csv", *ridge) == commented

    listed = pd.DataFrame({"Rating": scores.rating, "FILE": scores.file.str[len("forest/") :]})
    listed["FILE"] = listed.FILE.str.replace("/", "\\")
    listed.to_csv(tmp_path / "forest/r.csv", sep=";", decimal=",", encoding="utf-16", index=False)
    assert fit(prismfft, "forest/r.csv", *ridge) == commented


def test_a_missing_picture_is_named_and_the_rest_are_fitted(prismfft, tmp_path):
    for number in range(9):
        write_ppm(tmp_path / f"{number}.ppm", noise(number))
    (tmp_path / "r.csv").write_text("file,rating\n" + "".join(f"{i}.ppm,{i}\n" for i in range(10)))
    assert fit(prismfft, "r.csv", status=1)["images"] == 9
    assert (
        "9.ppm: cannot be opened" in prismfft("scenic-fit", "r.csv", "--out", "m", status=1).stderr
    )
    for precious in ("r.csv", "3.ppm"):
        assert "input" in prismfft("scenic-fit", "r.csv", "--out", precious, status=2).stderr


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("scenic-fit", "file,rating\nb.ppm,1\na.ppm,NA\n"),
        ("scenic-fit", "file,rating,green_share,long_lines_pct\na.ppm,1,0.3,2\n"),
        ("scenic-scale", "file,rating\na.ppm,1\na.ppm,2\n"),
    ],
)
def test_a_picture_that_is_named_but_not_read_is_no_output(prismfft, tmp_path, command, text):
    before = write_ppm(tmp_path / "in/a.ppm", noise(1)).read_bytes()
    (tmp_path / "in/r.csv").write_text(text)
    assert "is the input" in prismfft(command, "in/r.csv", "--out", "in/a.ppm", status=2).stderr
    assert (tmp_path / "in/a.ppm").read_bytes() == before


def test_sbe_under_a_title_and_groups_spelt_loosely_give_the_same_fit(prismfft, tmp_path):
    def fitted(head, stands):
        rows = [f"{i},{i * i % 7},{stand}\n" for i, stand in enumerate(stands.split())]
        (tmp_path / "r.csv").write_text(head + "".join(rows))
        return fit(prismfft, "r.csv", "--group", "stand", "--method", "ridge")

    clean = fitted("clutter,rating,stand\n", "n n n s s s e e e")
    assert fitted("Survey of 1994\n\nclutter,SBE,stand\n", "n N n. s s s e e e") == clean
    (tmp_path / "r.csv").write_text("clutter,rating,stand\n1,1,n\n2,2,\n")
    said = prismfft("scenic-fit", "r.csv", "--group", "stand", "--out", "m", status=1).stderr
    assert "line 3: the stand is missing" in said


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("clutter,rating\n1,2\n2,3\n", "at least 8"),
        ("clutter,rating\n" + "1,2\n" * 9, "every rating is 2"),
        ("clutter,rating\n1,2\n1,nice\n", "line 3, column 'rating': 'nice'"),
        ("image,clutter,rating\n1,1,2\nMean,1,2\n", "line 3: the row 'Mean'"),
        ("file,beauty\na,1\n", "file, beauty"),
        pytest.param("rating\n" + "1\n" * 1_000_001, "past the limit of 1000000", id="rows"),
        ("file,rating\na.ppm,1\n", "such as a.ppm; names are relative to the CSV file"),
        ("clutter,rating\n" + "1,2\n" * 9 + "1,1e200\n", "rating of 1e+200 is past the limit"),
    ],
)
def test_unfit_ratings_leave_no_model(prismfft, tmp_path, text, reason):
    (tmp_path / "r.csv").write_text(text)
    assert reason in prismfft("scenic-fit", "r.csv", "--out", "m", status=1).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["r.csv"]


def test_the_default_model_is_the_fit_to_the_papers_table(prismfft, data):
    record = fit(
        prismfft, data / "ouachita/table.csv", "--method", "signed-ridge", "--scale", "1-10"
    )
    assert record["validation"] == "leave-one-out" and record["cross_validated_r"] >= 0.58
    picture = data / "image-formats"
    fitted = pd.DataFrame(prismfft.records("scenic", picture, "--model", "model.json"))
    built_in = pd.DataFrame(prismfft.records("scenic", picture))
    assert np.allclose(fitted.score, built_in.score, atol=1e-5)
    assert fit(prismfft, data / "ouachita/table.csv")["cross_validated_r"] >= 0.58


def test_outdoor_scenes_are_predicted_better_than_by_the_papers_features(prismfft, data):
    assert fit(prismfft, data / "scenic/ratings.csv")["cross_validated_r"] >= 0.68


def mean_z(ratings, highest):
    shares = [(np.array(ratings) >= category).mean() for category in range(2, highest + 1)]
    return norm.ppf(np.clip(shares, 0.5 / len(ratings), 1 - 0.5 / len(ratings))).mean()


def test_sbe_follows_its_definition_in_both_layouts(prismfft, tmp_path):
    wide = pd.DataFrame(np.random.default_rng(4).integers(2, 9, (6, 12)))
    z = np.array([mean_z(row, 10) for row in wide.values])
    wide.insert(0, "file", ["base1", "base2", "base3", "s1", "s2", "s3"])
    wide.to_csv(tmp_path / "wide.csv", index=False)
    wide.melt("file", var_name="observer", value_name="rating").to_csv(tmp_path / "long.csv")
    (tmp_path / "list.txt").write_text("base1\r\nbase2\r\nbase3\r\n")
    for name, baseline in (("wide.csv", "base*"), ("long.csv", "list.txt")):
        records = prismfft.records("scenic-scale", name, "--baseline", baseline, "--scale", "1-10")
        sbe = 100 * (z - z[:3].mean())
        assert [record["sbe"] for record in records] == pytest.approx(sbe, abs=1e-5)
        stars = [record["sbe_star"] for record in records]
        assert stars == pytest.approx(sbe / z[:3].std(ddof=1), abs=1e-5)


def test_labels_are_not_observers_and_a_no_break_space_is_a_space(prismfft, tmp_path):
    (tmp_path / "r.csv").write_text("file,plot,x,y\na b,17,1,2\na\u00a0b,17,2,3\n", "utf-8")
    (slide,) = prismfft.records("scenic-scale", "r.csv")
    assert (slide["file"], slide["ratings"], slide["mean_rating"]) == ("a b", 4, 2)


def test_totals_and_remarks_are_not_observers_and_guesses_are_told(prismfft, tmp_path):
    (tmp_path / "r.csv").write_text("Slide,file,Ann,Bo,Total,Remarks\n7,a,1,2,3,dark\n8,b,4,,4,\n")
    done = prismfft("scenic-scale", "r.csv", "--format", "json")
    assert [slide["mean_rating"] for slide in json.loads(done.stdout)] == [1.5, 4]
    for told in ("observers: ann, bo\n", "taken to be 1-4", "too few for an SBE: 1, such as b"):
        assert told in done.stderr


def test_sessions_spelt_loosely_are_one(prismfft, tmp_path):
    def scaled(sessions):
        rows = [f"{'ab'[i % 2]},{name},{i * i % 7}\n" for i, name in enumerate(sessions.split())]
        (tmp_path / "r.csv").write_text("file,session,rating\n" + "".join(rows) + "End of sheet\n")
        return prismfft("scenic-scale", "r.csv")

    loose = scaled("May may MAY May. May May June June June June")
    assert loose.stdout == scaled("May " * 6 + "June " * 4).stdout
    assert "'June' (4), 'May' (6)" in loose.stderr


def test_shared_slides_bring_a_harsh_and_a_kind_session_together(prismfft, tmp_path):
    rows = [
        (slide, session, level + kindness + spread)
        for session, kindness in (("harsh", 0), ("kind", 3))
        for slide, level in (("base1", 2), ("base2", 4), (f"equal-{session}", 5))
        for spread in (-1, 0, 0, 1)
    ]
    pd.DataFrame(rows, columns=["file", "session", "rating"]).to_csv(tmp_path / "r.csv")
    base1, base2, harsh, kind = prismfft.records("scenic-scale", "r.csv")
    assert base1["baseline"] and base1["sbe"] == pytest.approx(-base2["sbe"])
    assert kind["mean_rating"] == harsh["mean_rating"] + 3
    assert kind["sbe"] == pytest.approx(harsh["sbe"]) and kind["sbe"] > base2["sbe"]


@pytest.mark.parametrize(
    ("text", "words", "status", "reason"),
    [
        ("file,rating\na,2.5\n", [], 1, "line 2: the rating '2.5'"),
        ("file,rating\na,2\nTotal:,2\n", [], 1, "line 3: the row 'Total'"),
        ("file,rating\na,11\n", ["--scale", "1-10"], 1, "from 1 to 10"),
        ("file,rating\na,1\n", ["--scale", "10-1"], 2, "'10-1'"),
        ("file,rating\na,1\n", ["--baseline", "b"], 2, "'b' is not among"),
        ("file,rating,session\na,1,x\nb,2,y\n", [], 1, "share no baseline"),
        ("file,rating,session,baseline\na,1,x,yes\nb,2,y,\n", [], 1, "session 'y'"),
        ("file,rating,session\na,1,x\na,2,\n", [], 1, "line 3: the session is missing"),
        ("file,rating\na,1\nb,9\n", [], 1, "each slide has one rating"),
    ],
)
def test_faulty_raw_ratings_are_explained(prismfft, tmp_path, text, words, status, reason):
    (tmp_path / "r.csv").write_text(text)
    assert reason in prismfft("scenic-scale", "r.csv", *words, status=status).stderr


def test_sbe_of_real_observers_follows_their_mean_rating(prismfft, data):
    scaled = pd.DataFrame(prismfft.records("scenic-scale", data / "scenic/raw_ratings.csv"))
    joined = scaled.merge(pd.read_csv(data / "scenic/ratings.csv"))
    assert len(joined) == 124 and joined.sbe.corr(joined.rating) > 0.98
