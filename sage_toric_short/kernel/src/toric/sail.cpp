#include "toric/sail.h"

#include <array>
#include <map>

#include "lattice/equations.h"
#include "polyhedra/optimize.h"
#include "polyhedra/points.h"
#include "support/interrupt.h"
#include "toric/rank_two.h"

namespace toric {
namespace {

// Up to so many slices, it is quicker to list the points under a triangle than to optimise over them.
constexpr int kFewSlices = 12, kListings = 4;

Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

// An incremental convex hull, seen from the origin.
class Sail {
 public:
  // The rows (0, a) are the facets.
  explicit Sail(const Matrix& facets) : facets_(facets) {
    find_rays();
    for (const Vector& ray : points_) add_multiple(inside_, 1, ray);
    span(0, int(points_.size()) - 1);
    for (size_t i = 0; i < triangles_.size(); ++i) {
      if (!triangles_[i].on_hull || triangles_[i].height == 1) continue;
      if (auto vertex = lowest_under(triangles_[i])) insert(std::move(*vertex), int(i));
    }
  }

  // A point on a wall goes to the triangle that a small step towards a generic inner point leads into.
  std::vector<Polyhedron> points_below_its_double() const {
    std::vector<Polyhedron> parts;
    for (const Triangle& triangle : triangles_) {
      if (!triangle.on_hull) continue;
      Matrix rows = levels(triangle, triangle.height, triangle.height * 2 - 1);
      for (int k = 0; k < 3; ++k) {
        Vector wall = cross(points_[triangle.corners[k]], points_[triangle.corners[(k + 1) % 3]]);
        int side = dot(wall, inside_).sign();
        rows.append(affine_row((side ? side : leading_sign(wall)) > 0 ? 0 : -1, 1, wall.data(), 3));
      }
      parts.push_back(Polyhedron::of(std::move(rows)));
    }
    return parts;
  }

 private:
  // The corners have a positive determinant, and the primitive normal takes the height on them.
  struct Triangle {
    std::array<int, 3> corners;
    Vector normal;
    Integer height;
    bool on_hull = true;

    bool is_above(const Vector& point) const { return dot(normal, point) < height; }
  };

  // The primitive rays, in their cyclic order.
  void find_rays() {
    Matrix forms = facets_.column_range(1, 4);
    int facet = 0;
    do {
      for (int next = 0;; ++next) {
        poll_interrupt();
        Vector ray = cross(forms.row(facet), forms.row(next)), values = forms * ray;
        if (!leading_sign(ray) || std::min_element(values.begin(), values.end())->sign() < 0) continue;
        points_.push_back(primitive(std::move(ray)));
        facet = next;
        break;
      }
    } while (facet);
  }

  Triangle through(int a, int b, int c) const {
    Vector normal = cross(points_[a], points_[b]);
    add_multiple(normal, 1, cross(points_[b], points_[c]));
    add_multiple(normal, 1, cross(points_[c], points_[a]));
    normal = primitive(std::move(normal));
    Integer height = dot(normal, points_[a]);
    return {{a, b, c}, std::move(normal), std::move(height)};
  }

  void add(Triangle triangle) {
    for (int k = 0; k < 3; ++k) beside_[{triangle.corners[k], triangle.corners[(k + 1) % 3]}] = int(triangles_.size());
    triangles_.push_back(std::move(triangle));
  }

  // The hull of the rays from `first` to `last`.
  void span(int first, int last) {
    if (last - first < 2) return;
    Triangle lowest = through(first, first + 1, last);
    for (int k = first + 2; k < last; ++k) {
      if (lowest.is_above(points_[k])) lowest = through(first, k, last);
    }
    int middle = lowest.corners[1];
    add(std::move(lowest));
    span(first, middle);
    span(middle, last);
  }

  static Matrix levels(const Triangle& triangle, const Integer& low, const Integer& high) {
    Matrix rows(0, 4);
    rows.append(affine_row(-low, 1, triangle.normal.data(), 3));
    rows.append(affine_row(high, -1, triangle.normal.data(), 3));
    return rows;
  }

  // The lexicographically least of the lowest points, which is a vertex of the sail.
  std::optional<Vector> lowest_under(const Triangle& triangle) const {
    std::optional<std::pair<Integer, Vector>> best;
    for (int listing = 0;; ++listing) {
      Polyhedron under = Polyhedron::of(levels(triangle, 1, best ? best->first : triangle.height - 1));
      under.inequalities.append(facets_);
      if (listing == kListings) {
        Matrix costs(0, 3);
        costs.append(triangle.normal);
        costs.append(Matrix::identity(3));
        return minimize(std::move(under), costs).point;
      }
      PointSearch search(std::move(under));
      for (auto run = search.next(); run; run = search.next(kFewSlices)) {
        for (const Vector& end : {run->first, run->point(run->length - 1)}) {
          std::pair candidate(dot(triangle.normal, end), end);
          if (!best || candidate < *best) best = std::move(candidate);
        }
      }
      if (!best) return std::nullopt;
      if (search.finished()) return best->second;
    }
  }

  void insert(Vector vertex, int first_hidden) {
    std::vector<int> hidden{first_hidden};
    std::vector<std::pair<int, int>> horizon;
    triangles_[first_hidden].on_hull = false;
    for (size_t i = 0; i < hidden.size(); ++i) {
      for (int k = 0; k < 3; ++k) {
        int a = triangles_[hidden[i]].corners[k], b = triangles_[hidden[i]].corners[(k + 1) % 3];
        auto other = beside_.find({b, a});
        if (other != beside_.end() && triangles_[other->second].is_above(vertex)) {
          if (std::exchange(triangles_[other->second].on_hull, false)) hidden.push_back(other->second);
        } else {
          horizon.push_back({a, b});
        }
      }
    }
    for (int old : hidden) {
      for (int k = 0; k < 3; ++k) beside_.erase({triangles_[old].corners[k], triangles_[old].corners[(k + 1) % 3]});
    }
    points_.push_back(std::move(vertex));
    for (auto [a, b] : horizon) {
      if (dot(cross(points_[a], points_[b]), points_.back())) add(through(a, b, int(points_.size()) - 1));
    }
  }

  const Matrix& facets_;
  Vector inside_ = Vector(3);
  std::vector<Vector> points_;
  std::vector<Triangle> triangles_;
  std::map<std::pair<int, int>, int> beside_;  // the triangle that has this directed edge
};

Polyhedron progression(const Run& run) {
  Matrix range(0, 2), coordinates(0, 2);
  range.append(Vector{0, 1});
  range.append(Vector{run.length - 1, -1});
  for (size_t k = 0; k < run.first.size(); ++k) coordinates.append(Vector{run.first[k], run.step[k]});
  return {range, coordinates};
}

// The rows (0, a) are the facets of a cone of full dimension.
std::vector<Polyhedron> of_full_cone(const Matrix& facets) {
  int rank = facets.columns() - 1;
  if (rank == 3) return Sail(facets).points_below_its_double();
  if (rank == 0) return {};
  if (rank == 1) return {progression({{facets[0][1].sign()}, {0}, 1})};
  auto ray = [&](int on, int off) {
    Vector along{-facets[on][2], facets[on][1]};
    return dot(along.data(), facets[off] + 1, 2).sign() > 0 ? along : negated(along);
  };
  std::vector<Run> runs{{ray(1, 0), Vector(2), 1}};
  append_progressions(ray(0, 1), ray(1, 0), runs);
  std::vector<Polyhedron> parts;
  for (const Run& run : runs) parts.push_back(progression(run));
  return parts;
}

}  // namespace

Polyhedron full_cone(const Matrix& forms) {
  Matrix rows(0, forms.columns() + 1);
  for (int i = 0; i < forms.rows(); ++i) rows.append(affine_row(0, 1, forms[i], forms.columns()));
  Polyhedron cone = Polyhedron::of(std::move(rows));
  cone.make_full_dimensional();
  if (cone.dimension()) drop_redundant_rows(cone);
  return cone;
}

std::vector<Polyhedron> hilbert_by_sail(const Matrix& forms) {
  Polyhedron cone = full_cone(forms);
  std::vector<Polyhedron> parts = of_full_cone(cone.inequalities);
  for (Polyhedron& part : parts)
    part.coordinates = cone.coordinates.column_range(1, cone.dimension() + 1) * part.coordinates;
  return parts;
}

}  // namespace toric
