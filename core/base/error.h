#pragma once

#include <stdexcept>

namespace understudy {

/// Something the user can put right. The message is one line that names the file, the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown out of a long job whose progress callback asked it to stop.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace understudy
