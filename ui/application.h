#pragma once

#include <QApplication>
#include <array>
#include <memory>

namespace understudy {

/// The Qt application, with the product's name, look and OpenGL format. There can be one at a time.
class Application {
 public:
  /// Throws InputError if there is no display. `program` must outlive it.
  explicit Application(char* program);

  /// Throws InputError unless the display offers OpenGL 3.3.
  void require_opengl() const;

 private:
  int argument_count_ = 1;
  std::array<char*, 2> arguments_;
  std::unique_ptr<QApplication> qt_;
};

}  // namespace understudy
