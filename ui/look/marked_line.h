#pragma once

#include <QLineEdit>
#include <utility>
#include <vector>

namespace understudy {

/// A line of text in which some words have a wavy line under them.
class MarkedLine : public QLineEdit {
 public:
  using Stretch = std::pair<int, int>;  ///< The first letter, and the one after the last.

  void set_marks(std::vector<Stretch> marks);
  [[nodiscard]] const std::vector<Stretch>& marks() const { return marks_; }

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  std::vector<Stretch> marks_;
};

}  // namespace understudy
