#include "batch/scenic/scenic_job.hpp"

#include <algorithm>

#include "analysis/scenic/measure.hpp"
#include "analysis/scenic/views.hpp"
#include "batch/scenic/figures.hpp"
#include "batch/scenic/metadata.hpp"
#include "io/image/reader.hpp"
#include "io/image/writer.hpp"

namespace prismfft::batch {
namespace {

support::Record scenic_record(const scenic::Measurement& measured, const scenic::Metadata& metadata,
                              const scenic::Model& model) {
  const auto count = [](std::size_t value) { return static_cast<std::int64_t>(value); };
  const auto text = [](const std::string& value) {
    return value.empty() ? support::Value() : support::Value(value);
  };
  const auto number = [](std::optional<double> value) {
    return value ? support::Value(*value) : support::Value();
  };
  const double rating = model.predict_from(measured.features);
  const support::Record verdict{
      {"score", scenic::round_to_six_decimals(model.score(rating))},
      {"predicted_rating", scenic::round_to_six_decimals(rating)},
      {"rating", number(metadata.rating)},
      {"block", text(metadata.block)},
      {"plot", text(metadata.plot)},
      {"angle", number(metadata.angle)},
      {"date", text(metadata.date)},
      {"season", text(metadata.season)},
      {"lines", count(measured.lines.lines)},
      {"mean_line_length", scenic::round_to_six_decimals(measured.lines.mean_length)},
      {"longest_line", count(measured.lines.longest)}};

  support::Record record{{"width", count(measured.grey.width)},
                         {"height", count(measured.grey.height)}};
  for (const auto& [name, value] : measured.features) {
    record.push_back({name, value});
    // The paper's own figures come first, and the later features last.
    if (name == "short_lines_pct") record.insert(record.end(), verdict.begin(), verdict.end());
  }
  record.push_back({"comments", text(metadata.comments)});
  return record;
}

BatchOutput analyse_scenery(const BatchInput& input, const ScenicSettings& settings) {
  const image::Photograph photograph = image::read_photograph(input.path);
  const scenic::Measurement measured = scenic::measure(photograph.image);
  BatchOutput output{
      {scenic_record(measured, scenic::describe(input.full_name, photograph), settings.model)}};
  if (settings.figures) {
    output.records[0].push_back(
        {kScenicFiguresField, scenic::picture_figures(photograph.image, measured)});
  }
  if (!settings.image_folder.empty()) {
    const auto kinds = scenic_images(settings.image_folder);
    const auto attach = [&](const MadeFiles& kind, const image::Image& view) {
      output.attachments.push_back(
          {kind.path_for(input.name, input.relative_name), image::encode_png(view)});
    };
    attach(kinds[0], measured.grey);
    attach(kinds[1], scenic::edge_view(measured));
    attach(kinds[2], scenic::line_view(measured));
  }
  return output;
}

template <typename Kind>
const Kind* scenic_field(const support::Record& record, std::string_view name) {
  const auto field = std::ranges::find(record, name, &support::Field::name);
  return field == record.end() ? nullptr : std::get_if<Kind>(&field->value);
}

}  // namespace

BatchJob scenic_job(const ScenicSettings& settings) {
  BatchJob job{
      .name = "scenic",
      .settings = scenic::model_as_json(settings.model) + (settings.figures ? "figures " : "") +
                  "images=" + settings.image_folder,
      .extensions = image::image_extensions(),
      .analyse = [settings](const auto& input) { return analyse_scenery(input, settings); }};
  const auto one_pixel = scenic::measure(image::Image::blank(1, 1, 3));
  for (const auto& field : scenic_record(one_pixel, {}, settings.model)) {
    job.fields.push_back(field.name);
  }
  return job;
}

std::vector<MadeFiles> scenic_images(const std::string& folder) {
  return {{folder, ".grey.png"}, {folder, ".edges.png"}, {folder, ".lines.png"}};
}

std::optional<double> scenic_number(const support::Record& record, std::string_view name) {
  if (const auto* count = scenic_field<std::int64_t>(record, name)) return *count;
  const auto* number = scenic_field<double>(record, name);
  return number != nullptr ? std::optional(*number) : std::nullopt;
}

std::string scenic_text(const support::Record& record, std::string_view name) {
  const auto* text = scenic_field<std::string>(record, name);
  return text != nullptr ? *text : "";
}

}  // namespace prismfft::batch
