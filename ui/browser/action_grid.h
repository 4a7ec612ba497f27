#pragma once

#include <QElapsedTimer>
#include <QListWidget>
#include <QTimer>

#include "ui/browser/preview_store.h"

namespace understudy {

/// Actions as moving thumbnails. It remembers the user's favourites between runs.
class ActionGrid : public QListWidget {
 public:
  explicit ActionGrid(PreviewStore& previews);

  void show_actions(std::vector<Listed> actions);
  /// Null if there is no such row.
  [[nodiscard]] const Listed* action(int row) const;
  /// If not, it is asked for.
  [[nodiscard]] bool has_thumbnail(int row) const { return previews_.find(actions_[row]) != nullptr; }
  [[nodiscard]] bool is_favourite(const Listed& action) const;
  void toggle_favourite(int row);
  /// The star on a tile that makes it a favourite.
  [[nodiscard]] static QRect star_box(const QRect& tile);
  void paint_tile(QPainter& painter, const QRect& tile, int row) const;

  /// The row under the mouse, whenever that is another; -1 for none.
  std::function<void(int)> on_pointed;

 protected:
  bool viewportEvent(QEvent* event) override;
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  void point_at(int row);

  PreviewStore& previews_;
  std::vector<Listed> actions_;
  QStringList favourites_;
  int pointed_ = -1;
  QTimer ticker_;
  QElapsedTimer clock_;
};

}  // namespace understudy
