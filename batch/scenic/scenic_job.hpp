// The scenic analysis as a batch job, and the reading of its records.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/scenic/model.hpp"
#include "batch/engine/job.hpp"
#include "batch/engine/made_files.hpp"

namespace prismfft::batch {

struct ScenicSettings {
  scenic::Model model = scenic::default_model();
  std::string image_folder{};  ///< for the grey, edge and traced-line images; empty for none
  bool figures = false;        ///< adds the field kScenicFiguresField, for the gallery
};

inline constexpr const char* kScenicFiguresField = "_figures";

BatchJob scenic_job(const ScenicSettings& settings);

/// The grey, edge and traced-line images, in that order.
std::vector<MadeFiles> scenic_images(const std::string& folder);

/// Empty if the record lacks the field, or it is of the other kind.
std::optional<double> scenic_number(const support::Record& record, std::string_view name);
std::string scenic_text(const support::Record& record, std::string_view name);

}  // namespace prismfft::batch
