#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace understudy {

/// The value that is written `auto`. A parameter takes it if it is that parameter's default.
inline constexpr double kAutomatic = -100;

/// The one declaration of a live parameter. Panels, `--set`, take files and the manual all read it.
struct ParameterSpec {
  enum class Kind { Real, Integer, Switch };
  std::string_view key;  ///< "group.name"; the group names the panel.
  std::string_view label;
  Kind kind;
  std::string_view unit;
  double minimum;
  double maximum;
  double fallback;  ///< The default.
  std::string_view help;

  [[nodiscard]] bool takes_auto() const { return fallback == kAutomatic; }
  /// The closest value that the parameter takes.
  [[nodiscard]] double nearest(double value) const;
  /// A value as `Parameters::assign` reads it: a number, on, off or auto.
  [[nodiscard]] std::string text(double value) const;
};

[[nodiscard]] std::span<const ParameterSpec> parameter_specs();

/// A value for every declared parameter. Unknown keys and values out of range throw InputError.
class Parameters {
 public:
  Parameters();

  [[nodiscard]] double get(std::string_view key) const;
  [[nodiscard]] float real(std::string_view key) const { return static_cast<float>(get(key)); }
  [[nodiscard]] int integer(std::string_view key) const { return static_cast<int>(get(key)); }
  [[nodiscard]] bool on(std::string_view key) const { return get(key) != 0; }
  [[nodiscard]] bool automatic(std::string_view key) const { return get(key) == kAutomatic; }
  void set(std::string_view key, double value);
  /// Takes "key=value". A switch also takes on, off, true, false, yes and no, and some parameters take auto.
  void assign(std::string_view assignment);

  bool operator==(const Parameters&) const = default;

 private:
  std::vector<double> values_;
};

}  // namespace understudy
