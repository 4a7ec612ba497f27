#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>

#include "core/base/error.h"

namespace understudy {

/// Succeeds if the job throws an InputError whose message is one line and holds all of `parts`.
inline testing::AssertionResult is_refused(const std::function<void()>& job,
                                           std::initializer_list<std::string_view> parts) {
  try {
    job();
  } catch (const InputError& error) {
    const std::string message = error.what();
    if (message.find('\n') != std::string::npos) return testing::AssertionFailure() << "several lines: " << message;
    for (const std::string_view part : parts) {
      if (message.find(part) == std::string::npos) return testing::AssertionFailure() << part << " not in: " << message;
    }
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "it was accepted";
}

}  // namespace understudy
