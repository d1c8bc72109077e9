#include "batch/formants/formants_job.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "analysis/formants/checks.hpp"
#include "analysis/formants/trajectory_search.hpp"
#include "batch/formants/figure.hpp"
#include "batch/formants/point_file.hpp"
#include "batch/sound/sound_records.hpp"
#include "io/audio/wav.hpp"
#include "support/text.hpp"

namespace prismfft::batch {
namespace {

/// One input's analysis. Results are kept only where a plot or a resynthesis needs them all.
class FormantsRun {
 public:
  FormantsRun(const FormantsSettings& settings, const BatchInput& input)
      : settings_(settings), input_(input), figure_(settings.hough.axis) {}

  BatchOutput run() {
    const std::string extension = support::lower_case_extension(input_.name);
    if (extension == ".csv" || extension == ".tsv" || extension == ".txt") {
      search_point_file();
      return std::move(output_);
    }
    auto reader = open_sound(input_, settings_.raw);
    switch (settings_.output) {
      case FormantsSettings::Output::trajectories:
        search_audio(reader);
        break;
      case FormantsSettings::Output::points:
        list_points(reader);
        break;
      case FormantsSettings::Output::speech:
        track_speech(reader);
        break;
    }
    return std::move(output_);
  }

 private:
  formants::SearchObserver observer() {
    return settings_.plot.wanted() ? figure_.observer() : formants::SearchObserver{};
  }

  void add_trajectories(const std::vector<formants::Trajectory>& found) {
    for (const auto& trajectory : found) input_.emit(trajectory_record(trajectory));
    if (!settings_.plot.wanted() && !settings_.resynthesis.wanted()) return;
    trajectories_.insert(trajectories_.end(), found.begin(), found.end());
  }

  void attach_files(int rate, double duration) {
    if (settings_.plot.wanted()) {
      output_.attachments.push_back(
          {settings_.plot.path_for(input_),
           figure_.svg(input_.name, trajectories_, spectrogram_ ? &*spectrogram_ : nullptr)});
    }
    if (settings_.resynthesis.wanted()) {
      const auto sound =
          formants::resynthesise(trajectories_, rate, duration, settings_.hough.axis);
      output_.attachments.push_back(
          {settings_.resynthesis.path_for(input_), audio::encode_wav(sound, rate)});
    }
  }

  void search_point_file() {
    if (settings_.output != FormantsSettings::Output::trajectories) {
      throw std::runtime_error("--speech and --points need sound, not a table of points");
    }
    add_trajectories(
        formants::search_points(formants::read_points(input_.path), settings_.hough, observer()));
    double duration = 0;
    for (const auto& trajectory : trajectories_) duration = std::max(duration, trajectory.end);
    attach_files(44100, duration);
  }

  void search_audio(audio::Reader& reader) {
    if (settings_.resynthesis.wanted()) {
      formants::require_resynthesis_fits(reader.rate(), reader.stated_seconds());
    }
    formants::TrajectorySearch search(reader.rate(), settings_.resonances, settings_.hough,
                                      observer());
    if (settings_.plot.wanted()) {
      spectrogram_.emplace(reader.rate(), settings_.resonances.frame,
                           settings_.resonances.split_bands);
    }
    reader.for_each_mono_block([&](std::span<const float> block) {
      add_trajectories(search.push(block));
      if (spectrogram_) spectrogram_->push(block);
    });
    add_trajectories(search.finish());
    if (spectrogram_) spectrogram_->finish();
    attach_files(reader.rate(), search.duration());
  }

  void list_points(audio::Reader& reader) {
    formants::ResonanceStream stream(reader.rate(), settings_.resonances);
    const auto add = [&](const std::vector<formants::PointFrame>& frames) {
      for (const auto& frame : frames) {
        for (const auto& point : frame.points) {
          input_.emit(
              {{"time", point.time}, {"frequency", point.frequency}, {"level", point.level}});
        }
      }
    };
    reader.for_each_mono_block([&](std::span<const float> block) { add(stream.push(block)); });
    add(stream.finish());
  }

  void track_speech(audio::Reader& reader) {
    constexpr double kWideBandFrame = 0.008;
    formants::SpeechTracker tracker(reader.rate(), settings_.ceiling,
                                    settings_.resonances.allow_clipping);
    if (settings_.plot.wanted()) spectrogram_.emplace(reader.rate(), kWideBandFrame, false);
    std::vector<formants::SpeechFrame> plotted;
    const auto hertz = [](double value) {
      return value > 0 ? support::Value(value) : support::Value();
    };
    const auto add = [&](const std::vector<formants::SpeechFrame>& frames) {
      for (const auto& frame : frames) {
        input_.emit({{"time", frame.time},
                     {"f1", hertz(frame.f1)},
                     {"f2", hertz(frame.f2)},
                     {"f3", hertz(frame.f3)}});
        if (spectrogram_) plotted.push_back(frame);
      }
    };
    reader.for_each_mono_block([&](std::span<const float> block) {
      add(tracker.push(block));
      if (spectrogram_) spectrogram_->push(block);
    });
    add(tracker.finish());
    if (!spectrogram_) return;
    output_.attachments.push_back(
        {settings_.plot.path_for(input_),
         formants::speech_svg(input_.name, plotted, settings_.ceiling, *spectrogram_)});
  }

  const FormantsSettings& settings_;
  const BatchInput& input_;
  formants::SearchFigure figure_;
  std::optional<formants::BoundedSpectrogram> spectrogram_;
  std::vector<formants::Trajectory> trajectories_;
  BatchOutput output_;
};

std::vector<std::string> formants_fields(FormantsSettings::Output output) {
  if (output == FormantsSettings::Output::speech) return {"time", "f1", "f2", "f3"};
  if (output == FormantsSettings::Output::points) return {"time", "frequency", "level"};
  return names_in(trajectory_record({}));
}

BatchJob formants_job_for_method(const std::string& method) {
  FormantsSettings settings;
  if (method == "speech") settings.output = FormantsSettings::Output::speech;
  if (method == "covariance") settings.resonances.method = formants::LpcMethod::covariance;
  return formants_job(settings, method);
}

}  // namespace

support::Record trajectory_record(const formants::Trajectory& trajectory) {
  return {{"start", trajectory.start},
          {"end", trajectory.end},
          {"start_frequency", trajectory.start_frequency},
          {"end_frequency", trajectory.end_frequency},
          {"slope", trajectory.slope()},
          {"level", (trajectory.start_level + trajectory.end_level) / 2},
          {"glide", static_cast<std::int64_t>(trajectory.glide)},
          {"points", static_cast<std::int64_t>(trajectory.points)},
          {"recovered", static_cast<std::int64_t>(trajectory.recovered)}};
}

BatchJob formants_job(const FormantsSettings& settings, const std::string& description) {
  formants::require_valid(settings.resonances);
  formants::require_valid(settings.hough);
  return {"formants", description, audio::file_extensions(), formants_fields(settings.output),
          [settings](const BatchInput& input) { return FormantsRun(settings, input).run(); }};
}

BatchAnalysis formants_analysis() {
  return {"formants", {"autocorrelation", "covariance", "speech"}, formants_job_for_method};
}

}  // namespace prismfft::batch
