#include "analysis/scenic/model.hpp"

#include <string>
#include <vector>

#include "tests/fuzz/targets.hpp"

namespace prismfft::fuzz {

void model(std::string_view bytes) {
  const auto read = unless_refused<std::runtime_error>(
      "model.json: ", [&] { return scenic::parse_model(std::string(bytes), "model.json"); });
  if (!read) return;
  const scenic::Model copy = scenic::parse_model(scenic::model_as_json(*read), "copy.json");
  for (const double feature : {-10.0, 0.0, 0.3, 255.0}) {
    const std::vector<double> features(read->inputs.size(), feature);
    const double score = read->score(read->predict(features));
    require(score >= 0 && score <= 1, "a score is from 0 to 1");
    require(copy.score(copy.predict(features)) == score, "a saved model scores alike");
  }
}

}  // namespace prismfft::fuzz
