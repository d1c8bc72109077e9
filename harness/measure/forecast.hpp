// What a case will cost, before it runs.
#pragma once

#include <map>
#include <string>
#include <tuple>

#include "harness/sweep/trial.hpp"

namespace prismfft::harness {

/// The arithmetic of one call, up to a constant: N^2 for the direct DFT, and N log2 N otherwise.
double work_of(const Case& what);

/// Roughly the bytes that a case holds over all its ranks: data, tables and scratch.
double forecast_bytes(const Case& what);

/// How the reason of a case that is too slow ends.
std::string call_limit_phrase(const Effort& effort);

/// Scales a short timing on this machine, of an algorithm or of one file's analysis, up to a case.
class Forecast {
 public:
  double call_seconds(const Trial& trial);
  /// Planning, checking and sampling, if the budget is used up.
  double case_seconds(const Trial& trial);

 private:
  double transform_seconds(const Case& what);
  double pass_seconds(const Trial& trial);

  std::map<std::tuple<Algorithm, Form, bool>, double> seconds_per_work_;
  std::map<std::tuple<std::string, std::string, std::string>, double> seconds_per_pass_;
};

}  // namespace prismfft::harness
