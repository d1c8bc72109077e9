#include "batch/scenic/scenic_gallery.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/scenic/statistics.hpp"
#include "batch/scenic/figures.hpp"
#include "batch/scenic/scenic_job.hpp"
#include "batch/scenic/scenic_summary.hpp"
#include "support/escape.hpp"
#include "support/output_file.hpp"

namespace prismfft::batch {
namespace {

constexpr const char* kGalleryHead = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Scenic beauty</title>
<style>
body { font: 15px/1.4 system-ui, sans-serif; color: #222; background: #fff; max-width: 1500px;
  margin: 1em auto; padding: 0 1em }
h3 { margin: 0; font-size: 1em; overflow-wrap: anywhere }
article { border-top: 1px solid #ccc; padding: .8em 0; content-visibility: auto;
  contain-intrinsic-size: auto 340px }
article p { margin: .2em 0 .5em }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(260px, 1fr)); gap: 1em }
figure { margin: 0 }
figure img { width: 100%; aspect-ratio: 3 / 2; object-fit: contain; display: block }
figcaption, .comments { color: #555; font-size: .85em }
.ratings { max-width: 560px }
.error { color: #b00020 }
.table { overflow-x: auto }
table { border-collapse: collapse }
th, td { padding: .15em .7em; text-align: right; border-bottom: 1px solid #ddd }
svg { display: block; font-size: 12px; text-anchor: middle }
svg .end { text-anchor: end }
svg path { fill: none; stroke-width: 1.5 }
svg circle { fill: #2a7d46; opacity: .6 }
svg .grid { stroke: #e4e4e4; stroke-width: 1 }
.red { stroke: #d62728 } .green { stroke: #2ca02c } .blue, .short { stroke: #326edc }
.middling { stroke: #888 } .long { stroke: #d9a400 } .equal { stroke: #888; stroke-dasharray: 4 }
</style></head><body>
<h1>Scenic beauty</h1>
)";

std::string gallery_cell(const support::Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return support::escape_markup(*text);
  if (const auto* count = std::get_if<std::int64_t>(&value)) return std::to_string(*count);
  const auto* number = std::get_if<double>(&value);
  return number != nullptr ? fmt::format("{:.2f}", *number) : "";
}

std::string gallery_summary(const BatchResults& results, const std::string& key) {
  const auto summary = summarise_scenery(results, {key});
  if (summary.empty() || scenic_text(summary[0], key).empty()) return {};
  std::string html = fmt::format("<h2>Means by {}</h2>\n<div class=\"table\"><table><tr>", key);
  for (const auto& field : summary[0]) html += "<th>" + field.name + "</th>";
  for (const auto& record : summary) {
    html += "</tr>\n<tr>";
    for (const auto& field : record) {
      const std::string cell = gallery_cell(field.value);
      html += "<td>" + (cell.empty() && field.name == key ? "unknown" : cell) + "</td>";
    }
  }
  return html + "</tr></table></div>\n";
}

std::string gallery_ratings(const BatchResults& results) {
  std::vector<scenic::RatedPoint> points;
  std::vector<double> actual;
  std::vector<double> predicted;
  results.for_each([&](const support::Record& record) {
    const auto rating = scenic_number(record, "rating");
    const auto prediction = scenic_number(record, "predicted_rating");
    if (!rating || !prediction) return;
    points.push_back({scenic_text(record, "file"), *rating, *prediction});
    actual.push_back(*rating);
    predicted.push_back(*prediction);
  });
  const std::string heading = "<h2>Predicted against actual ratings</h2>\n";
  if (points.empty()) return heading + "<p>None of these pictures has a rating.</p>\n";
  const double r = scenic::correlation(actual, predicted);
  return heading +
         fmt::format(
             "<figure class=\"ratings\">{}<figcaption>Rated pictures: {}{}. On the dashed line the "
             "two are equal. A model that was fitted to these pictures looks better here than it "
             "will on others.</figcaption></figure>\n",
             scenic::rating_plot(points), points.size(),
             std::isfinite(r) ? fmt::format("; r = {:.2f}", r) : "");
}

std::string gallery_article(const support::Record& record) {
  const auto escaped = [&](const char* name) {
    return support::escape_markup(scenic_text(record, name));
  };
  std::string html = "<article><h3>" + escaped("file") + "</h3>";
  if (!scenic_number(record, "score")) {
    return html + "<p class=\"error\">" + escaped("error") + "</p></article>\n";
  }
  const auto number = [&](const char* name) { return scenic_number(record, name).value_or(0); };
  html += fmt::format("<p><b>Score {:.2f}</b>; predicted rating {:.1f}", number("score"),
                      number("predicted_rating"));
  if (scenic_number(record, "rating")) html += fmt::format(", actual {:.1f}", number("rating"));
  html += fmt::format(
      "; mean red {:.0f}, green {:.0f}, blue {:.0f}; {:.0f} lines, {:.1f}% long and {:.1f}% "
      "short</p>",
      number("mean_r"), number("mean_g"), number("mean_b"), number("lines"),
      number("long_lines_pct"), number("short_lines_pct"));
  std::string comments;
  for (const char c : escaped("comments")) comments += c == '\n' ? " | " : std::string(1, c);
  return html + "<p class=\"comments\">" + comments + "</p><div class=\"figures\">" +
         scenic_text(record, kScenicFiguresField) + "</div></article>\n";
}

}  // namespace

void write_scenic_gallery(const std::string& path, const BatchResults& results) {
  support::OutputFile file(path);
  file.write(kGalleryHead);
  file.write(fmt::format("<p>Files: {}; failed: {}.</p>\n", results.totals().files,
                         results.totals().failed));
  file.write(gallery_ratings(results));
  for (const char* key : {"block", "plot", "season"}) file.write(gallery_summary(results, key));
  file.write("<h2>Pictures</h2>\n");
  results.for_each([&](const support::Record& record) { file.write(gallery_article(record)); });
  file.write("</body></html>\n");
  file.commit();
}

}  // namespace prismfft::batch
