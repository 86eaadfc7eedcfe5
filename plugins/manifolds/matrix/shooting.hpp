// The log of the Stiefel manifold, which has no closed form, in the frame of reduced.hpp.
//
// The velocity is corrected by Gauss-Newton steps until its geodesic ends at the target. The injectivity radius is π
// (Zimmermann and Stoye, 2024), so a geodesic shorter than that is the shortest. A longer one is not proven to be.
#pragma once

#include "manifolds/matrix/reduced.hpp"

namespace rimini::manifolds {

// The exponential of a skew matrix K and its derivative, from the eigenvectors.
class SkewExponential {
public:
    SkewExponential(const Dense<Complex>& dense, Index n);

    void compute(const View<Complex>& k);
    // Replaces H by exp(−K)·(the derivative of exp at K along H), or applies the adjoint of that map.
    void differentiate(const View<Complex>& h, bool take_adjoint);

    Matrix<Complex> value;

private:
    Dense<Complex> dense_;
    HermitianEigen<Complex> eigen_;
    Matrix<Complex> weights_, work_;
};

// The eigenvectors of a real skew matrix are complex, so real points are served in complex arithmetic too.
class Shooting {
public:
    Shooting(const Host& host, Index rows, Index columns, bool real);

    // Finds `velocity` for the target E + `offset`.
    Status solve();

    Matrix<Complex> offset, velocity;

private:
    bool guess(Index attempt);
    bool converge();
    double restore(double error);
    double shoot(const View<Complex>& with);
    void find_step(double longest);
    void differentiate(const View<Complex>& change, const View<Complex>& image);
    void differentiate_adjoint(const View<Complex>& image, const View<Complex>& change);
    void make_tangent(const View<Complex>& v) const;

    Host host_;
    Dense<Complex> dense_;
    bool real_;
    SkewExponential outer_, inner_;  // of K and of A
    HermitianEigen<Complex> cosines_;
    Matrix<Complex> large_, small_;
    Matrix<Complex> current_, trial_, miss_, direction_, step_, slope_, search_, image_;
};

}  // namespace rimini::manifolds
