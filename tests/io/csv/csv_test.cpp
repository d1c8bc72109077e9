#include "io/csv/csv.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "io/records/record_writer.hpp"

namespace prismfft::io {
namespace {

std::vector<double> csv_numbers(const std::string& text) {
  const CsvTable table = CsvTable::parse(text, "t.csv");
  std::vector<double> numbers;
  for (std::size_t i = 0; i < table.rows() * table.columns(); ++i) {
    numbers.push_back(table.number(i / table.columns(), i % table.columns()));
  }
  return numbers;
}

std::string csv_complaint(const std::string& text) {
  try {
    const CsvTable table = CsvTable::parse(text, "t.csv", {"rating"});
    for (std::size_t row = 0; row < table.rows(); ++row) table.number(row, table.column("rating"));
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "";
}

TEST(Csv, NamedColumnsReadAlikeHoweverTheyWereSaved) {
  for (const char* text :
       {"file,rating\na b.jpg,1.5\nc.jpg,-1200.25\n", "File;RATING\na b.jpg;1,5\nc.jpg;-1.200,25",
        "sep=;\nfile;rating;;\na b.jpg;1,5;;\n;;;\nc.jpg;\u22121\u00a0200,25;;\n",
        "Rating\nOur file and its rating, 1996\n\nrating\tfile\n1.5\ta b.jpg\n-1200.25\tc.jpg\n",
        "\"file\", \"rating\"\n \"a b.jpg\" , \"+1.5\"\n# a note, too\nc.jpg,\"-1,200.25\"\n",
        "file|rating\na b.jpg|1.5\nfile|rating\nc.jpg|-1.20025e3\n"}) {
    const CsvTable table = CsvTable::parse(text, "t.csv", {"rating"});
    ASSERT_EQ(table.rows(), 2U) << text;
    EXPECT_EQ(table.text(0, table.column("file")), "a b.jpg") << text;
    EXPECT_EQ(table.number(0, table.column("rating")), 1.5) << text;
    EXPECT_EQ(table.number(1, table.column("rating")), -1200.25) << text;
  }
}

TEST(Csv, NumbersNeedNoHeader) {
  for (const char* text :
       {"1.5,2\n3,4\n", "re;im\n1,5;2\n3;4\n", "# re im\n1.5  2\n3 4\n", "Run 7\n\n1.5\n2\n3\n4\n",
        "value\n1,5\n2,0\n3,0\n4,0\n", "1,5\n2\n3\n4"}) {
    EXPECT_EQ(csv_numbers(text), (std::vector<double>{1.5, 2, 3, 4})) << text;
  }
  EXPECT_EQ(csv_numbers("1,5\n2,0\n"), (std::vector<double>{1, 5, 2, 0}));
}

TEST(Csv, ANegativeZeroShowsADecimalCommaUnlessTwoColumnsAreNamed) {
  EXPECT_EQ(csv_numbers("-0,5\n# a note\n1,5\n"), (std::vector<double>{-0.5, 1.5}));
  EXPECT_EQ(csv_numbers("real,imag\n-0,5\n1,5\n"), (std::vector<double>{0, 5, 1, 5}));
}

TEST(Csv, FaultsNameTheLineAndTheValue) {
  EXPECT_EQ(csv_complaint("file,rating\n\"a\nb\",1\nc,high\n"),
            "t.csv, line 4, column 'rating': 'high' is not a finite number");
  for (const auto& [text, part] : std::vector<std::pair<std::string, std::string>>{
           {"file,rating\na,\"1,234\"\n", "the comma in '1,234' may be"},
           {"file,rating\na,1,5\n", "line 2: 3 cells"},
           {"file,rating\na,inf\n", "'inf'"},
           {"file,rating\na\n", "a number is missing"},
           {"file,rating\n\"a,1\n", "line 2: a quote is never closed"},
           {"file,score\na,1\n", "line 1 has file, score"},
           {"rating,Rating\n1,2\n", "two columns are named"},
           {"\n", "empty"}}) {
    EXPECT_NE(csv_complaint(text).find(part), std::string::npos) << csv_complaint(text);
  }
}

TEST(Csv, WhatIsWrittenIsReadBack) {
  std::mt19937 random(1);
  std::vector<support::Record> records;
  for (int i = 0; i < 300; ++i) {
    std::string name = "x";
    for (int letter = 0; letter < 6; ++letter) name += ",;\"\n\t| a"[random() % 8];
    records.push_back({{"file", name + "x"}, {"rating", std::ldexp(random(), -(i % 60))}});
  }
  const auto table = CsvTable::parse(format_records(records, RecordFormat::csv), "t", {"rating"});
  ASSERT_EQ(table.rows(), records.size());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    EXPECT_EQ(table.text(row, 0), std::get<std::string>(records[row][0].value));
    EXPECT_EQ(table.number(row, 1), std::get<double>(records[row][1].value));
  }
}

TEST(Csv, AHeaderKeepsALastColumnThatIsMostlyEmpty) {
  for (const char* text : {"volts;note\n1,5;\n2,5;\n3;\n", "volts,note\n1.5,\n2.5,\n3,x\n",
                           "volts\tnote\n1.5\t\n2.5\t\n3\t\n"}) {
    const CsvTable table = CsvTable::parse(text, "t.csv");
    EXPECT_EQ(table.header(), (std::vector<std::string>{"volts", "note"})) << text;
    ASSERT_EQ(table.rows(), 3U) << text;
    EXPECT_EQ(table.number(1, 0), 2.5) << text;
  }
}

}  // namespace
}  // namespace prismfft::io
