#include "batch/scenic/metadata.hpp"

#include <gtest/gtest.h>

namespace prismfft::scenic {
namespace {

TEST(ScenicMetadata, CommentsReadAlikeInAnyLayout) {
  for (const auto& comments : std::vector<std::vector<std::string>>{
           {" rating: 6.5", " angle: 90", " date: 1994-10-12"},
           {"RATING=6.5", "Angle = 90 degrees", "DATE\t=\t1994-10-12"},
           {"SBE rating : 6,5; camera angle: 90; Date taken: \"1994-10-12\""},
           {"made by hpcdtoppm", "date=1994-10-12 sbe=6.5 angle=90"},
           {"Rating: 6.5, Angle: 90, Date: 1994-10-12", "rating date: 1996-01-01"},
           {"number of ratings: 40", "season=Fall rating=6.5 angle=90 time=1994-10-12"}}) {
    const Metadata metadata = describe("/a.ppm", {{}, comments});
    EXPECT_EQ(metadata.rating, 6.5) << comments.back();
    EXPECT_EQ(metadata.angle, 90) << comments.back();
    EXPECT_EQ(metadata.date, "1994-10-12") << comments.back();
    EXPECT_EQ(metadata.season, "fall") << comments.back();
  }
}

TEST(ScenicMetadata, WhatIsNotUnderstoodIsKeptAsText) {
  const Metadata metadata =
      describe("/a.ppm", {{}, {" rating: good", " =", "::", " time: 12 Jan 1995 10:30:00"}});
  EXPECT_FALSE(metadata.rating);
  EXPECT_EQ(metadata.date, "12 Jan 1995 10:30:00");
  EXPECT_EQ(metadata.comments, "rating: good\n=\n::\ntime: 12 Jan 1995 10:30:00");
}

TEST(ScenicMetadata, FoldersNameTheBlockAndPlotBeforeCommentsDo) {
  const image::Photograph labelled{{}, {"Block number: 4", "plot = 17"}};
  EXPECT_EQ(describe("/forest/B01/p003/1.ppm", labelled).block, "b01");
  EXPECT_EQ(describe("/forest/B01/p003/1.ppm", labelled).plot, "p003");
  EXPECT_EQ(describe("/forest/1994/b2.ppm", labelled).block, "b04");
  EXPECT_EQ(describe("/forest/1994/b2.ppm", labelled).plot, "p017");
  EXPECT_EQ(describe("/pines/birch/1.ppm", {}).plot, "");
}

TEST(ScenicMetadata, ASeasonIsGivenOnlyWhenTheDateSettlesIt) {
  for (const auto& [date, season] :
       std::vector<std::pair<std::string, std::string>>{{"1994-12-01", "winter"},
                                                        {"1994:07:04 10:00:00", "summer"},
                                                        {"19940415", "spring"},
                                                        {"1994-03-01T08:00", "spring"},
                                                        {"25.10.1994", "fall"},
                                                        {"10/25/94", "fall"},
                                                        {"04/05/1994", "spring"},
                                                        {"01/07/1994", ""},
                                                        {"Autumn 1994", "fall"},
                                                        {"3-FEB-95", "winter"},
                                                        {"7/1994", "summer"},
                                                        {"10:30", ""},
                                                        {"1994", ""},
                                                        {"", ""}}) {
    EXPECT_EQ(season_of(date), season) << date;
  }
}

}  // namespace
}  // namespace prismfft::scenic
