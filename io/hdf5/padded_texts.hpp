// Strings of one width, end to end and padded with zeros, as HDF5 stores them.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <string>
#include <vector>

namespace prismfft::hdf5 {

struct PaddedTexts {
  std::size_t width = 1;
  std::string block;
};

inline PaddedTexts pad_texts(std::span<const std::string> texts) {
  PaddedTexts padded;
  for (const std::string& text : texts) padded.width = std::max(padded.width, text.size());
  padded.block.reserve(texts.size() * padded.width);
  for (const std::string& text : texts) {
    padded.block.append(text).append(padded.width - text.size(), '\0');
  }
  return padded;
}

inline std::vector<std::string> unpad_texts(const PaddedTexts& padded) {
  std::vector<std::string> texts;
  texts.reserve(padded.block.size() / std::max<std::size_t>(padded.width, 1));
  for (std::size_t at = 0; at < padded.block.size(); at += padded.width) {
    const char* text = padded.block.data() + at;
    texts.emplace_back(text, strnlen(text, padded.width));
  }
  return texts;
}

}  // namespace prismfft::hdf5
