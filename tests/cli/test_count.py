import pytest


def totals(prismfft, size, kind):
    records = prismfft.records("count", "--size", size, "--type", kind)
    return {row["algorithm"]: row["multiplications"] + row["additions"] for row in records}


def test_split_radix_has_its_published_counts(prismfft):
    assert totals(prismfft, 1024, "complex128")["split-radix"] == 34824
    assert totals(prismfft, "2^10", "float32")["split-radix"] == 16390


def test_only_algorithms_that_accept_the_size_are_listed(prismfft):
    assert len(totals(prismfft, 1024, "complex64")) == 12
    assert "radix4-dit" not in totals(prismfft, 512, "complex64")
    assert set(totals(prismfft, 1000, "float64")) == {"dft", "mixed-radix", "bluestein"}
    assert set(totals(prismfft, 1009, "float64")) == {"dft", "mixed-radix", "bluestein"}


def test_the_dft_is_counted_without_quadratic_time(prismfft):
    size = 100003
    assert totals(prismfft, size, "complex128")["dft"] == 8 * size * size - 2 * size


@pytest.mark.parametrize(
    "words, named",
    [([], "--size"), (["--size", "0"], "0"), (["--size", "8", "--type", "int"], "complex128")],
)
def test_wrong_usage_is_named(prismfft, words, named):
    assert named in prismfft("count", *words, status=2).stderr


def test_a_size_past_memory_is_refused(prismfft):
    assert "1099511627776" in prismfft("count", "--size", "2^40", status=1).stderr
