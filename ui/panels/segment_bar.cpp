#include "ui/panels/segment_bar.h"

#include <QColor>
#include <limits>

#include "core/scene/limits.h"
#include "ui/look/widgets.h"
#include "ui/view/composition.h"

namespace understudy {

SegmentBar::SegmentBar(Session& session, SegmentEditor& editor)
    : session_(session),
      length_(number_field(1 / kTakeFps, kLongestSeconds, 2, "s")),
      seed_(number_field(0, std::numeric_limits<int>::max(), 0, {})),
      speed_(number_field(kLeastManner, kMostManner, 2, "×")),
      size_(number_field(kLeastManner, kMostManner, 2, "×")),
      others_(push_button("Other performances", "Show four more ways to perform the selected segment",
                          [this, &editor] { editor.draw_others(session_.selected_segment()); })),
      side_by_side_(new QCheckBox("Side by side")),
      again_(push_button("Perform again", "Perform the hatched segments again, in the set as it now is",
                         [&editor] { editor.perform_upset(); })) {
  constexpr int kFieldWidth = 62;  // Pixels.
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(8, 3, 8, 3);
  row->setSpacing(4);
  const auto add_field = [&](const QString& label, QDoubleSpinBox* field, const std::function<void(int, double)>& set) {
    field->setObjectName("segment " + label.toLower());
    field->setFixedWidth(kFieldWidth);
    connect(field, &QDoubleSpinBox::valueChanged, this,
            [this, set](double value) { set(session_.selected_segment(), value); });
    row->addWidget(faint_label(label));
    row->addWidget(field);
  };
  add_field("Length", length_, [this, &editor](int index, double seconds) {
    if (index < 0) return;
    const Segment& segment = session_.take().segments[index];
    editor.lengthen_by(index,
                       static_cast<float>(seconds) - static_cast<float>(segment.last - segment.first) / kTakeFps);
  });
  add_field("Seed", seed_, [&editor](int index, double seed) {
    editor.change_step(index, "Change seed", [seed](Step& step) { step.seed = static_cast<int>(seed); });
  });
  add_field("Speed", speed_, [&editor](int index, double speed) {
    editor.change_step(index, "Change speed", [speed](Step& step) { step.speed = static_cast<float>(speed); });
  });
  add_field("Size", size_, [&editor](int index, double size) {
    editor.change_step(index, "Change size", [size](Step& step) { step.size = static_cast<float>(size); });
  });
  row->addWidget(others_);
  for (const std::uint32_t colour : kDrawColours) {
    const std::size_t index = keep_.size();
    keep_.push_back(push_button(QString("Keep %1").arg(index + 1), "Keep the performance of this colour",
                                [&editor, index] { editor.keep_draw(index); }));
    keep_.back()->setStyleSheet("QPushButton { padding: 3px 4px; color: " + QColor(QRgb{colour}).name() + "; }");
    row->addWidget(keep_.back());
  }
  side_by_side_->setToolTip("Off, they are drawn as ghosts in the actor's place");
  connect(side_by_side_, &QCheckBox::clicked, this, [this](bool on) {
    Draws draws = session_.draws();
    draws.side_by_side = on;
    session_.show_draws(std::move(draws));
  });
  row->addWidget(side_by_side_);
  row->addStretch();
  again_->setProperty("primary", true);
  row->addWidget(again_);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  session.watch(Session::kTakes | Session::kTransport, [this] { refresh(); });
}

void SegmentBar::refresh() {
  const Take& take = session_.take();
  const int index = session_.selected_segment();
  const Piece piece{index >= 0 ? take.segments[index] : Segment()};
  const Step& step = piece.segment.step;
  show_value(*length_, static_cast<float>(piece.frames()) / kTakeFps);
  show_value(*seed_, step.seed.value_or(take.parameters.integer("planner.seed")));
  show_value(*speed_, step.speed);
  show_value(*size_, step.size);
  length_->setEnabled(index >= 0 && has_length(piece));
  for (QWidget* widget : std::initializer_list<QWidget*>{seed_, others_}) widget->setEnabled(index >= 0);
  for (QWidget* widget : {speed_, size_}) widget->setEnabled(index >= 0 && step.verb == Verb::Act);

  const Draws& draws = session_.draws();
  for (std::size_t i = 0; i < keep_.size(); ++i) keep_[i]->setVisible(i < draws.motions.size());
  side_by_side_->setVisible(!draws.motions.empty());
  side_by_side_->setChecked(draws.side_by_side);
  const auto upset =
      std::ranges::count_if(take.segments, [](const Segment& segment) { return !segment.upset.empty(); });
  again_->setText(QString("Perform %1 again").arg(upset));
  again_->setVisible(upset > 0);
}

}  // namespace understudy
