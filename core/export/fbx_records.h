#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace understudy {

/// Writes the tree of records that a binary FBX 7.4 file is. A record has a name, typed values and child records.
class FbxRecords {
 public:
  FbxRecords();

  /// Starts a record whose children follow, until close().
  template <typename... Values>
  void open(std::string_view name, const Values&... values) {
    begin(name);
    (value(values), ...);
    end_values(sizeof...(values));
  }
  void close() { finish_record(true); }

  /// A record with no children.
  template <typename... Values>
  void leaf(std::string_view name, const Values&... values) {
    open(name, values...);
    finish_record(false);
  }

  /// Adds the FileId and CreationTime records, which Autodesk's reader checks against the footer.
  void write_identity();

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }
  /// Overwrites a 32-bit number.
  void patch(std::size_t offset, std::size_t number);

  /// The whole file, with its footer.
  [[nodiscard]] std::string finish();

 private:
  void begin(std::string_view name);
  void end_values(std::size_t count);
  void finish_record(bool with_children);

  void value(bool on);
  void value(std::int32_t number);
  void value(std::int64_t number);
  void value(double number);
  void value(std::string_view text);
  void value(std::span<const std::byte> raw);
  void value(const char* text) { value(std::string_view(text)); }
  void value(const std::vector<std::int32_t>& numbers) {
    array('i', numbers.size(), std::as_bytes(std::span(numbers)));
  }
  void value(const std::vector<std::int64_t>& numbers) {
    array('l', numbers.size(), std::as_bytes(std::span(numbers)));
  }
  void value(const std::vector<float>& numbers) { array('f', numbers.size(), std::as_bytes(std::span(numbers))); }
  void value(const std::vector<double>& numbers) { array('d', numbers.size(), std::as_bytes(std::span(numbers))); }
  void array(char type, std::size_t count, std::span<const std::byte> content);

  std::string bytes_;
  std::vector<std::size_t> open_;  ///< Where each unfinished record starts.
  std::size_t values_start_ = 0;
};

}  // namespace understudy
