// Sizes and text as people type and save them.
#include <gtest/gtest.h>

#include "support/escape.hpp"
#include "support/sizes.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace prismfft::support {
namespace {

using Sizes = std::vector<std::size_t>;

TEST(Sizes, PowersProductsAndRanges) {
  EXPECT_EQ(parse_size(" 3^9 "), 19683U);
  EXPECT_EQ(parse_size("3 * 2^9"), 1536U);
  EXPECT_EQ(parse_size("2^40"), kMaxSize);
  EXPECT_EQ(parse_sizes("2^3..2^5"), (Sizes{8, 16, 32}));
  EXPECT_EQ(parse_sizes("3*10^0 .. 3*10^2"), (Sizes{3, 30, 300}));
  EXPECT_EQ(parse_sizes("7..9"), (Sizes{7, 8, 9}));
  for (const char* bad : {"", "0", "-4", "1.5", "1,000", "2^", "2^41", "2^64", "0*9^999", "2^2^2",
                          "18446744073709551617", "9..7", "2^3..3^3", "8..2^5", "1^1..1^9", "1..",
                          "1..2^20", "1..1000000"}) {
    EXPECT_THROW(parse_sizes(bad), std::invalid_argument) << bad;
  }
}

TEST(Sizes, AmountsOfMemory) {
  EXPECT_EQ(parse_bytes("64MB"), 64'000'000U);
  EXPECT_EQ(parse_bytes("1.5 gib"), 3U << 29);
  EXPECT_EQ(parse_bytes("4K"), 4096U);
  EXPECT_EQ(parse_bytes("2^20"), 1U << 20);
  EXPECT_EQ(parse_bytes("1e6"), 1'000'000U);
  for (const char* bad : {"", "MB", "-1", "nan", "inf", "1e30", "4 parsecs"}) {
    EXPECT_THROW(parse_bytes(bad), std::invalid_argument) << bad;
  }
  EXPECT_EQ(format_bytes(1023), "1023 B");
  EXPECT_EQ(format_bytes(1.5 * 1024 * 1024), "1.5 MiB");
}

TEST(TextFile, EveryEncodingAndLineEndGivesTheSameText) {
  using std::string_view_literals::operator""sv;
  for (const std::string_view bytes :
       {"a\xC3\xA9\n"sv, "\xEF\xBB\xBF\x61\xC3\xA9\r\n"sv, "a\xE9\r"sv,
        "\xFF\xFE\x61\0\xE9\0\n\0"sv, "\xFE\xFF\0a\0\xE9\0\n"sv, "a\0\xE9\0\r\0\n\0"sv,
        "\0a\0\xE9\0\n"sv, "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0"sv}) {
    EXPECT_EQ(decode_text(bytes, "f"), "a\xC3\xA9\n");
  }
  EXPECT_EQ(decode_text("\xFF\xFE\x3C\xD8\xB5\xDF", "f"), "\U0001F3B5");
  EXPECT_EQ(decode_text("", "f"), "");
  EXPECT_THROW(decode_text("\x89PNG\r\n\x1A\n\0\0\0\r"sv, "f"), std::runtime_error);
  EXPECT_THROW(decode_text("\xFF\xFE\x61\0\x62"sv, "f"), std::runtime_error);
}

TEST(TextFile, AStrayByteInUtf8IsNotReadAsAnotherEncoding) {
  try {
    ADD_FAILURE() << decode_text("caf\xC3\xA9\nna\xEFve", "f");
  } catch (const std::runtime_error& error) {
    EXPECT_TRUE(std::string(error.what()).starts_with("f: line 2 has the byte 0xEF"));
  }
  // In Windows-1252, the last two bytes happen to be valid UTF-8.
  EXPECT_EQ(decode_text("\x84Gr\xFC\xDF\x93", "f"), "\u201EGr\u00FC\u00DF\u201C");
}

TEST(TextFile, AGuessOfWindows1252IsToldWithAWord) {
  std::vector<std::string> warnings;
  const Warn warn = [&](const std::string& warning) { warnings.push_back(warning); };
  decode_text("caf\xC3\xA9", "f", warn);
  EXPECT_TRUE(warnings.empty());
  decode_text("name,n\r\nDvo\xF8\xE1k,1", "f", warn);  // Czech, in Windows-1250
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_NE(warnings[0].find("line 2 has 'Dvo\u00F8\u00E1k'"), std::string::npos) << warnings[0];
}

TEST(TextFile, OtherScriptsInACodePageAreRefused) {
  // "Forest" in Windows-1251, Windows-1253 and GBK, and a comma in Shift JIS.
  for (const char* word :
       {"\xEB\xE5\xF1", "\xE4\xDC\xF3\xEF\xF2", "\xC9\xAD\xC1\xD6", "\x81\x41"}) {
    const std::string bytes = "file\n" + std::string(word) + ".jpg\n";
    EXPECT_THROW(decode_text(bytes, "f"), std::runtime_error) << bytes;
    EXPECT_TRUE(guess_text(bytes, "f").text.ends_with(".jpg\n"));
  }
}

TEST(Text, SplitsJoinsAndLowers) {
  const auto parts = split_trimmed(" a,,\u00a0b c\t", ',');
  EXPECT_EQ(parts, (std::vector<std::string>{"a", "", "b c"}));
  EXPECT_EQ(joined(parts, "|"), "a||b c");
  EXPECT_EQ(lower_case("\u00C9AZ["), "\u00C9az[");
  EXPECT_EQ(lower_case_extension("A.B/Take.1.WAV"), ".wav");
  EXPECT_EQ(lower_case_extension("A.B/take"), "");
}

TEST(Text, Base64IsPadded) {
  EXPECT_EQ(base64("f"), "Zg==");
  EXPECT_EQ(base64("fo"), "Zm8=");
  EXPECT_EQ(base64("foo\xFF\xFE\xFD"), "Zm9v//79");
}

TEST(TextFile, RefusesWhatIsEndlessMissingOrAFolder) {
  for (const char* path : {"/dev/zero", "/no/such/file", "/"}) {
    EXPECT_THROW(read_text_file(path, 100'000), std::runtime_error) << path;
  }
}

}  // namespace
}  // namespace prismfft::support
