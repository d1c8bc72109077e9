#include <optional>
#include <stdexcept>

#include "analysis/formants/checks.hpp"
#include "batch/formants/formants_job.hpp"
#include "cli/audio_options.hpp"
#include "cli/batch_options.hpp"

namespace prismfft::cli {
namespace {

std::vector<Option> formants_options() {
  return with_audio_options({
      {"speech", "", "Track F1 to F3 of a voice, with one record for each frame"},
      {"ceiling", "HZ", "With --speech: the top of five formants; 5000 suits men", "5500"},
      {"points", "", "Print each frame's resonances in place of trajectories"},
      output_option("plot", "FILE",
                    "Draw the plots as .svg; for many inputs, in a folder of FILE's name"),
      output_option("resynthesis", "FILE",
                    "Play the trajectories into a .wav; for many inputs, as --plot"),
      {"method", "NAME", "Linear prediction", "autocorrelation", {"autocorrelation", "covariance"}},
      {"order", "N", "Order of the model, up to 200", "200"},
      {"frame", "SECONDS", "Length of a frame", "0.04"},
      {"hop", "SECONDS", "Time from one frame to the next", "0.01"},
      {"dynamic-range", "DB", "Ignore resonances this far below a frame's strongest", "60"},
      {"one-band", "", "One model for all frequencies, with no finer ones for the low octaves"},
      {"no-polish", "", "Let every pole vote where it is, unchecked against the spectrum"},
      {"no-second-look", "", "Do not look for the resonances that a trajectory predicts"},
      {"allow-clipping", "", "Analyse clipped frames too"},
      {"axis",
       "NAME",
       "Frequency axis on which trajectories are straight",
       "log",
       {"log", "linear"}},
      {"slope-bins", "N", "Width of the accumulator", "200"},
      {"intercept-bins", "N", "Height of the accumulator", "200"},
      {"min-slope", "SLOPE", "In octaves/s, or Hz/s on the linear axis"},
      {"max-slope", "SLOPE", "Likewise"},
      {"min-intercept", "HZ", "Least frequency of a line at the start of its voting window"},
      {"max-intercept", "HZ", "Greatest such frequency"},
      {"threshold", "VOTES", "Votes that a peak must exceed; by default mean + 2 sigma"},
      {"peak-size", "N", "A peak tops its N x N neighbours", "3", {"3", "5"}},
      {"no-fit", "", "Report every peak as the line of its cell, untested and without ends"},
  });
}

formants::HoughOptions hough_options_from(const Arguments& arguments) {
  const auto optional = [&](const std::string& name, double least) -> std::optional<double> {
    if (!arguments.has(name)) return {};
    return arguments.number(name, least, 1e9);
  };
  return {
      .axis = arguments.text("axis") == "log" ? formants::Axis::log : formants::Axis::linear,
      .slope_bins = static_cast<std::size_t>(arguments.integer("slope-bins", 4, 2048)),
      .intercept_bins = static_cast<std::size_t>(arguments.integer("intercept-bins", 4, 2048)),
      .min_slope = optional("min-slope", -1e9),
      .max_slope = optional("max-slope", -1e9),
      .min_intercept = optional("min-intercept", 0),
      .max_intercept = optional("max-intercept", 1),
      .threshold = optional("threshold", 0),
      .peak_size = static_cast<std::size_t>(arguments.integer("peak-size", 3, 5)),
      .fit = !arguments.has("no-fit"),
  };
}

formants::ResonanceOptions resonance_options_from(const Arguments& arguments) {
  return {
      .order = static_cast<std::size_t>(arguments.integer("order", 2, formants::kHighestOrder)),
      .method = arguments.text("method") == "covariance" ? formants::LpcMethod::covariance
                                                         : formants::LpcMethod::autocorrelation,
      .frame = arguments.number("frame", 0.001, 2),
      .hop = arguments.number("hop", 0.0005, 2),
      .dynamic_range = arguments.number("dynamic-range", 1, 140),
      .split_bands = !arguments.has("one-band"),
      .polish = !arguments.has("no-polish"),
      .second_look = !arguments.has("no-second-look"),
      .allow_clipping = arguments.has("allow-clipping"),
  };
}

/// The value of an option that is not at its default, or "".
std::string formants_choice(const Arguments& arguments, const Option& option) {
  if (!arguments.has(option.name)) return "";
  if (option.value_name.empty()) return "set";
  return arguments.text(option.name) == option.default_value ? "" : arguments.text(option.name);
}

void refuse_idle_formants_options(const Arguments& arguments) {
  for (const Option& option : formants_options()) {
    const std::string& name = option.name;
    if (formants_choice(arguments, option).empty() || name.starts_with("raw-")) continue;
    if (arguments.has("speech") && name != "speech" && name != "ceiling" && name != "plot" &&
        name != "allow-clipping") {
      throw std::invalid_argument(
          "--" + name +
          " does not apply to --speech, which takes --ceiling, --plot and --allow-clipping");
    }
    if (!arguments.has("speech") && name == "ceiling") {
      throw std::invalid_argument("--ceiling needs --speech");
    }
    if (arguments.has("points") && (name == "plot" || name == "resynthesis")) {
      throw std::invalid_argument("--" + name + " shows trajectories, so leave out --points");
    }
  }
}

int run_formants(const Arguments& arguments, const parallel::Launch& launch) {
  using Output = batch::FormantsSettings::Output;
  refuse_idle_formants_options(arguments);
  BatchExtras extras;
  const auto made_file = [&](const std::string& option, const std::string& extension) {
    if (!arguments.has(option)) return batch::MadeFile();
    batch::MadeFile made(option, arguments.text(option), {extension}, arguments.operands());
    extras.made.push_back(made.files());
    return made;
  };
  const batch::FormantsSettings settings{
      .output = arguments.has("speech")   ? Output::speech
                : arguments.has("points") ? Output::points
                                          : Output::trajectories,
      .resonances = resonance_options_from(arguments),
      .hough = hough_options_from(arguments),
      .ceiling = arguments.number("ceiling", 3000, 10000),
      .raw = raw_format(arguments),
      .plot = made_file("plot", ".svg"),
      .resynthesis = made_file("resynthesis", ".wav"),
  };
  std::string description;
  for (const Option& option : formants_options())
    description += formants_choice(arguments, option) + '\n';
  return run_batch_command(arguments, launch, batch::formants_job(settings, description), extras);
}

}  // namespace

Command formants_command() {
  return {"formants",
          "Find the trajectories of resonances in sound or in a CSV of points",
          "PATH...",
          with_batch_options(formants_options()),
          "prismfft formants tom.wav --plot tom.svg --resynthesis found.wav",
          run_formants,
          true};
}

}  // namespace prismfft::cli
