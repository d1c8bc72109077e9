#include <fmt/core.h>

#include "io/hdf5/hdf5.hpp"
#include "io/hdf5/padded_texts.hpp"

namespace prismfft::hdf5 {
namespace {

struct AttributeWriter {
  hid_t object;
  const std::string& name;
  bool fixed_width;
  std::string action = fmt::format("write the attribute '{}'", name);

  void put(hid_t type, const void* value, hid_t space) const {
    const Handle attribute(H5Acreate2(object, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT),
                           action);
    if (value != nullptr) check(H5Awrite(attribute, type, value), action);
  }
  void put(hid_t type, const void* value) const {
    put(type, value, Handle(H5Screate(H5S_SCALAR), action));
  }

  void operator()(std::monostate) const {}
  void operator()(bool value) const { (*this)(std::int64_t{value}); }
  void operator()(std::int64_t value) const { put(H5T_NATIVE_INT64, &value); }
  void operator()(double value) const { put(H5T_NATIVE_DOUBLE, &value); }
  void operator()(const std::string& value) const {
    put_texts({&value, 1}, Handle(H5Screate(H5S_SCALAR), action));
  }
  void operator()(const std::vector<std::string>& values) const {
    const hsize_t count = values.size();
    put_texts(values, Handle(H5Screate_simple(1, &count, nullptr), action));
  }

  void put_texts(std::span<const std::string> values, hid_t space) const {
    if (fixed_width) {
      const PaddedTexts padded = pad_texts(values);
      put(text_type(padded.width), padded.block.data(), space);
      return;
    }
    std::vector<const char*> texts;
    texts.reserve(values.size());
    for (const std::string& value : values) texts.push_back(value.c_str());
    put(text_type(H5T_VARIABLE), static_cast<const void*>(texts.data()), space);
  }
};

std::vector<std::string> attribute_texts(hid_t attribute, hid_t type, std::size_t count,
                                         std::string_view action) {
  std::vector<std::string> values;
  if (count == 0) return values;
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> texts(count, nullptr);
    check(H5Aread(attribute, type, static_cast<void*>(texts.data())), action);
    for (char* text : texts) {
      values.emplace_back(text != nullptr ? text : "");
      H5free_memory(text);
    }
    return values;
  }
  PaddedTexts padded{H5Tget_size(type), std::string(count * H5Tget_size(type), '\0')};
  check(H5Aread(attribute, type, padded.block.data()), action);
  return unpad_texts(padded);
}

support::Value attribute_value(hid_t object, const std::string& name) {
  const std::string action = fmt::format("read the attribute '{}'", name);
  const Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT), action);
  const Handle type(H5Aget_type(attribute), action);
  const Handle space(H5Aget_space(attribute), action);
  const bool single = H5Sget_simple_extent_type(space) == H5S_SCALAR;
  const H5T_class_t kind = H5Tget_class(type);
  if (kind == H5T_STRING) {
    const auto count = static_cast<std::size_t>(H5Sget_simple_extent_npoints(space));
    std::vector<std::string> texts = attribute_texts(attribute, type, count, action);
    if (single) return std::move(texts.front());
    return texts;
  }
  if (single && kind == H5T_INTEGER) {
    std::int64_t value = 0;
    check(H5Aread(attribute, H5T_NATIVE_INT64, &value), action);
    return value;
  }
  if (single && kind == H5T_FLOAT) {
    double value = 0;
    check(H5Aread(attribute, H5T_NATIVE_DOUBLE, &value), action);
    return value;
  }
  return {};
}

}  // namespace

void write_attribute(hid_t object, const std::string& name, const support::Value& value) {
  std::visit(AttributeWriter{object, name, false}, value);
}

void write_checked_attribute(hid_t object, const std::string& name, const support::Value& value) {
  std::visit(AttributeWriter{object, name, true}, value);
}

bool has_checked_text(hid_t object, const std::string& name, std::string_view text) {
  const std::string action = fmt::format("read the attribute '{}'", name);
  const htri_t exists = H5Aexists(object, name.c_str());
  check(exists, action);
  if (exists == 0) return false;
  const Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT), action);
  const Handle type(H5Aget_type(attribute), action);
  const Handle space(H5Aget_space(attribute), action);
  return H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0 &&
         H5Tget_size(type) == text.size() && H5Sget_simple_extent_npoints(space) == 1 &&
         attribute_texts(attribute, type, 1, action).front() == text;
}

support::Record read_attributes(hid_t object) {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5A_info_t*, void* data) -> herr_t {
    static_cast<std::vector<std::string>*>(data)->emplace_back(name);
    return 0;
  };
  check(H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names),
        "list attributes");
  support::Record record;
  for (const std::string& name : names) {
    support::Value value = attribute_value(object, name);
    if (!std::holds_alternative<std::monostate>(value)) record.push_back({name, std::move(value)});
  }
  return record;
}

}  // namespace prismfft::hdf5
