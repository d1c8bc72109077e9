// Gathers what scenic-fit learns from: ratings, and the features of the pictures that they rate.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/scenic/training.hpp"
#include "batch/engine/runner.hpp"
#include "io/csv/csv.hpp"

namespace prismfft::batch {

class RatedPictures {
 public:
  /// `paths` is one CSV file, or pictures and folders with ratings in their comments. `features` is
  /// a list between commas, or empty for the usual ones. `group` names the column or field whose
  /// value keeps pictures in one fold, or is empty. Refuses an `output` that the CSV file names.
  RatedPictures(const std::vector<std::string>& paths, const std::string& features,
                const std::string& group, const std::string& output,
                std::function<void(const std::string&)> warn);

  /// What the scenic job must analyse first. Empty when the CSV file has the features.
  const std::vector<std::string>& pictures() const { return pictures_; }
  /// Several rows for one file count as one, with their mean rating.
  scenic::Dataset dataset(const BatchResults& analysed) const;

 private:
  struct Rated {
    std::size_t first_row = 0;
    std::vector<double> ratings{};
  };

  void read_table(const std::string& path, const std::string& output);
  bool table_has(const std::string& feature) const;
  std::vector<std::string> features_of_table() const;
  double table_value(std::size_t row, const std::string& feature) const;

  std::vector<std::string> features_;
  std::string group_;
  std::function<void(const std::string&)> warn_;
  std::optional<io::CsvTable> table_;
  std::map<std::string, Rated> rated_;  ///< by the picture's path, or by row where there is none
  std::vector<std::string> pictures_;
};

}  // namespace prismfft::batch
