#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/base/system.h"

namespace understudy {

/// Another program, found on the path, that is fed bytes. No shell sees its arguments.
class ChildProcess {
 public:
  struct Ending {
    std::string printed;  ///< On its standard output and error.
    bool succeeded = false;
  };

  /// The first argument names the program. Throws std::system_error if it does not start.
  explicit ChildProcess(std::vector<const char*> arguments);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  /// Stops it if it still runs.
  ~ChildProcess();

  /// False if it has stopped reading.
  [[nodiscard]] bool feed(std::span<const std::uint8_t> bytes) const;
  /// Ends its input and waits for it. Only once.
  Ending finish();

 private:
  int process_ = 0;
  int channel_ = -1;
  std::optional<Leftover> leftover_;
};

}  // namespace understudy
