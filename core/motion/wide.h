#pragma once

#include <array>

#include "core/motion/geometry.h"

// Vectors, matrices and rotations four at a time, one in each lane of the processor's registers.

namespace understudy {

inline constexpr int kWideLanes = 4;
using Wide = float __attribute__((vector_size(kWideLanes * sizeof(float))));

inline Wide widened(float value) { return Wide{value, value, value, value}; }
inline Wide root_of(Wide v) { return Wide{std::sqrt(v[0]), std::sqrt(v[1]), std::sqrt(v[2]), std::sqrt(v[3])}; }
inline float sum_of(Wide v) { return (v[0] + v[2]) + (v[1] + v[3]); }

struct WideVec {
  Wide x, y, z;

  /// `each` gives a lane's Vec3.
  template <typename Each>
  [[nodiscard]] static WideVec of(const Each& each) {
    const std::array<Vec3, kWideLanes> v = {each(0), each(1), each(2), each(3)};
    const auto part = [&v](int i) { return Wide{v[0][i], v[1][i], v[2][i], v[3][i]}; };
    return {part(0), part(1), part(2)};
  }
  [[nodiscard]] static WideVec all(const Vec3& v) { return {widened(v.x()), widened(v.y()), widened(v.z())}; }
  [[nodiscard]] Vec3 lane(int index) const { return {x[index], y[index], z[index]}; }
  [[nodiscard]] Vec3 sum() const { return {sum_of(x), sum_of(y), sum_of(z)}; }

  WideVec operator+(const WideVec& v) const { return {x + v.x, y + v.y, z + v.z}; }
  WideVec operator-(const WideVec& v) const { return {x - v.x, y - v.y, z - v.z}; }
  WideVec operator*(Wide scale) const { return {x * scale, y * scale, z * scale}; }
  WideVec operator*(float scale) const { return *this * widened(scale); }
  [[nodiscard]] WideVec each_times(const WideVec& v) const { return {x * v.x, y * v.y, z * v.z}; }
  [[nodiscard]] Wide dot(const WideVec& v) const { return x * v.x + y * v.y + z * v.z; }
  [[nodiscard]] WideVec cross(const WideVec& v) const {
    return {y * v.z - z * v.y, z * v.x - x * v.z, x * v.y - y * v.x};
  }
  [[nodiscard]] WideVec no_longer_than(Wide length) const {
    const Wide square = dot(*this);
    return *this * (square > length * length ? length / root_of(square) : widened(1));
  }
};

/// Its members are its columns.
struct WideMat {
  WideVec x, y, z;

  [[nodiscard]] static WideMat diagonal(Wide d) {
    return {{d, Wide{}, Wide{}}, {Wide{}, d, Wide{}}, {Wide{}, Wide{}, d}};
  }
  /// The matrix that takes the cross product of `v` with a vector.
  [[nodiscard]] static WideMat crossing(const WideVec& v) {
    return {{Wide{}, v.z, -v.y}, {-v.z, Wide{}, v.x}, {v.y, -v.x, Wide{}}};
  }

  WideMat operator+(const WideMat& m) const { return {x + m.x, y + m.y, z + m.z}; }
  WideMat operator-(const WideMat& m) const { return {x - m.x, y - m.y, z - m.z}; }
  WideVec operator*(const WideVec& v) const { return x * v.x + y * v.y + z * v.z; }
  WideMat operator*(const WideMat& m) const { return {*this * m.x, *this * m.y, *this * m.z}; }
  [[nodiscard]] WideMat transposed() const { return {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}}; }
  /// `crossing(v)` times this.
  [[nodiscard]] WideMat crossed_by(const WideVec& v) const { return {v.cross(x), v.cross(y), v.cross(z)}; }
  /// Of a matrix known to be symmetric. Only its lower half is read, so the rest need never be worked out.
  [[nodiscard]] WideMat symmetric() const { return {x, {x.y, y.y, y.z}, {x.z, y.z, z.z}}; }
};

/// A lower triangular matrix, by rows.
struct WideLower {
  Wide xx, yx, yy, zx, zy, zz;

  /// The inverse of L, where L L^T is the matrix.
  [[nodiscard]] static WideLower inverse_cholesky(const WideMat& m) {
    WideLower w{};
    w.xx = 1 / root_of(m.x.x);
    const Wide yx = m.x.y * w.xx;
    const Wide zx = m.x.z * w.xx;
    w.yy = 1 / root_of(m.y.y - yx * yx);
    const Wide zy = (m.y.z - zx * yx) * w.yy;
    w.zz = 1 / root_of(m.z.z - zx * zx - zy * zy);
    w.yx = -yx * w.xx * w.yy;
    w.zx = -(zx * w.xx + zy * w.yx) * w.zz;
    w.zy = -zy * w.yy * w.zz;
    return w;
  }

  WideVec operator*(const WideVec& v) const { return {xx * v.x, yx * v.x + yy * v.y, zx * v.x + zy * v.y + zz * v.z}; }
  WideMat operator*(const WideMat& m) const { return {*this * m.x, *this * m.y, *this * m.z}; }
  [[nodiscard]] WideVec transposed_times(const WideVec& v) const {
    return {xx * v.x + yx * v.y + zx * v.z, yy * v.y + zy * v.z, zz * v.z};
  }
};

struct WideQuat {
  WideVec v;
  Wide w;

  /// `each` gives a lane's Quat.
  template <typename Each>
  [[nodiscard]] static WideQuat of(const Each& each) {
    const std::array<Quat, kWideLanes> q = {each(0), each(1), each(2), each(3)};
    const auto part = [&q](int i) {
      return Wide{q[0].coeffs()[i], q[1].coeffs()[i], q[2].coeffs()[i], q[3].coeffs()[i]};
    };
    return {{part(0), part(1), part(2)}, part(3)};
  }
  /// From a rotation's matrix, by way of the largest of its four parts. Its length is not 1.
  [[nodiscard]] static WideQuat along(const WideMat& m) {
    const WideVec turn{m.y.z - m.z.y, m.z.x - m.x.z, m.x.y - m.y.x};
    const WideVec shear{m.y.z + m.z.y, m.z.x + m.x.z, m.x.y + m.y.x};
    const auto either = [](auto first, const WideQuat& a, const WideQuat& b) {
      return WideQuat{{first ? a.v.x : b.v.x, first ? a.v.y : b.v.y, first ? a.v.z : b.v.z}, first ? a.w : b.w};
    };
    const WideQuat by_x{{1 + m.x.x - m.y.y - m.z.z, shear.z, shear.y}, turn.x};
    const WideQuat by_y{{shear.z, 1 - m.x.x + m.y.y - m.z.z, shear.x}, turn.y};
    const WideQuat by_z{{shear.y, shear.x, 1 - m.x.x - m.y.y + m.z.z}, turn.z};
    const WideQuat by_w{turn, 1 + m.x.x + m.y.y + m.z.z};
    return either(m.z.z < 0, either(m.x.x > m.y.y, by_x, by_y), either(m.x.x < -m.y.y, by_z, by_w));
  }
  [[nodiscard]] Quat lane(int index) const { return {w[index], v.x[index], v.y[index], v.z[index]}; }

  WideQuat operator*(const WideQuat& q) const { return {q.v * w + v * q.w + v.cross(q.v), w * q.w - v.dot(q.v)}; }
  [[nodiscard]] WideQuat conjugate() const { return {{-v.x, -v.y, -v.z}, w}; }
  /// Of length 1, with `w` not negative.
  [[nodiscard]] WideQuat normalised() const {
    const Wide gain = 1 / root_of(v.dot(v) + w * w);
    const Wide signed_gain = w < 0 ? -gain : gain;
    return {v * signed_gain, w * signed_gain};
  }
  [[nodiscard]] WideMat matrix() const {
    const WideVec twice = v + v;
    const WideVec square = twice.each_times(v);
    const WideVec turn = twice * w;
    const Wide xy = twice.x * v.y;
    const Wide xz = twice.x * v.z;
    const Wide yz = twice.y * v.z;
    return {{1 - (square.y + square.z), xy + turn.z, xz - turn.y},
            {xy - turn.z, 1 - (square.x + square.z), yz + turn.x},
            {xz + turn.y, yz - turn.x, 1 - (square.x + square.y)}};
  }
};

/// What `change` makes of each of the numbers in any of the types above.
template <typename Change>
Wide each_wide(Wide v, const Change& change) {
  return change(v);
}
template <typename Change>
WideVec each_wide(const WideVec& v, const Change& change) {
  return {change(v.x), change(v.y), change(v.z)};
}
template <typename Change>
WideMat each_wide(const WideMat& m, const Change& change) {
  return {each_wide(m.x, change), each_wide(m.y, change), each_wide(m.z, change)};
}
template <typename Change>
WideLower each_wide(const WideLower& m, const Change& change) {
  return {change(m.xx), change(m.yx), change(m.yy), change(m.zx), change(m.zy), change(m.zz)};
}
template <typename Change>
WideQuat each_wide(const WideQuat& q, const Change& change) {
  return {each_wide(q.v, change), change(q.w)};
}

/// One lane's value in all the lanes.
template <typename T>
T spread_lane(const T& value, int lane) {
  return each_wide(value, [lane](const Wide& v) { return widened(v[lane]); });
}

}  // namespace understudy
