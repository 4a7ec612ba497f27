#include "ui/panels/readouts.h"

#include <QLabel>
#include <QVBoxLayout>
#include <Qt>

#include "ui/look/widgets.h"

namespace understudy {
namespace {

/// Wide enough for `widest`, so that a changing figure does not shift its neighbours.
QLabel* steady(QLabel* label, const QString& name, const QString& widest, const QString& tip) {
  label->setObjectName(name);
  label->setToolTip(tip);
  label->setFixedSize(label->fontMetrics().size(0, widest) + QSize(12, 2));
  return label;
}

}  // namespace

QWidget* make_readouts(Session& session) {
  constexpr int kFramesBetweenUpdates = 8;  // Any faster, and the figures cannot be read.
  QLabel* plan = steady(faint_label(), "plan time", "Plan 000 ms", "How long the latest plan took to make");
  QLabel* speed = steady(faint_label(), "real-time factor", "000.0× real time",
                         "How fast planning and physics could run. Below 1, the actor slows down.");
  QLabel* error = steady(faint_label(), "tracking error", "Error 000 mm", "Mean distance of the joints from the plan");
  QLabel* assist = steady(faint_label(), "assist force", "Assist 000 N", "The helping force on the pelvis");
  session.notifier.watch(Notifier::kFrame, [=, &session, shown = 0]() mutable {
    const bool moving = !session.transport.paused();
    if (moving && session.transport.frame() > 0 && std::abs(session.transport.frame() - shown) < kFramesBetweenUpdates)
      return;
    shown = session.transport.frame();
    const FrameFacts facts = session.project.take().frames() > 0 ? session.project.take().facts[shown] : FrameFacts();
    plan->setText(session.stage.live() ? QString("Plan %1 ms").arg(qRound(session.stage.status().plan_ms)) : "Plan –");
    speed->setText(session.stage.live() ? QString("%1× real time").arg(session.stage.real_time_factor(), 0, 'f', 1)
                                        : "");
    error->setText(QString("Error %1 mm").arg(qRound(1000 * facts.tracking_error)));
    assist->setText(QString("Assist %1 N").arg(qRound(facts.assist_force.norm())));
  });
  auto* readouts = new QWidget;
  readouts->setLayout(row_of({plan, speed, error, assist}));
  readouts->layout()->setContentsMargins(0, 0, 0, 0);
  return readouts;
}

QWidget* make_clock(Session& session) {
  QLabel* time = steady(plain_label(), "clock", "000:00.00 / 000:00.00", "The playhead, and the take's length");
  QLabel* detail = faint_label();
  detail->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  session.notifier.watch(Notifier::kFrame, [=, &session] {
    time->setText(clock_text(session.transport.frame() / kTakeFps, 2) + " / " +
                  clock_text(session.project.last_frame() / kTakeFps, 2));
    QString text = QString("Frame %1").arg(session.viewfinder.counted(session.transport.frame()));
    if (const std::optional<FrameRange>& range = session.transport.range()) {
      text += QString(", range %1 s").arg((range->last - range->first) / kTakeFps, 0, 'f', 2);
    }
    detail->setText(text);
  });
  auto* clock = new QWidget;
  auto* column = new QVBoxLayout(clock);
  column->setContentsMargins(8, 0, 0, 0);
  column->setSpacing(0);
  column->addWidget(time);
  column->addWidget(detail);
  return clock;
}

}  // namespace understudy
