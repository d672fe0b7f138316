// Counts as residues: a lane of 32 bits for each of several primes below 2^31.
//
// Two residues then add up to less than 2^32, and so does the unreduced result of a product.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/natural.hpp"

using Residue = uint32_t;
using Residues = std::vector<Residue>;

constexpr int kModulusBits = 31;
// The most lanes that one vector has. A record may be read this far past its end.
constexpr size_t kWidestVector = 8;

inline size_t padded(size_t lanes) {
  return (lanes + kWidestVector - 1) / kWidestVector * kWidestVector;
}

inline Residue residue_of(const Word* limbs, size_t size, Residue modulus) {
  Word rest = 0;
  while (size-- > 0) rest = (Wide{rest} << 64 | limbs[size]) % modulus;
  return rest;
}

inline Residue inverse(Word value, Residue prime) {
  Word result = 1;
  for (Residue exponent = prime - 2; exponent; exponent /= 2, value = value * value % prime)
    if (exponent % 2) result = result * value % prime;
  return result;
}

// Shoup's helper for products by a fixed factor w < p. For any x < 2^32, the quotient of xw by p
// is floor(x * helper / 2^32) or one more.
inline Residue helper_of(Residue factor, Residue prime) { return (Word{factor} << 32) / prime; }

// Gives a record more lanes, as its count outgrows those that it has.
//
// Let M be the product of the primes p that are known, and y = x (M/p)^-1 mod p for each. Then
// x = sum of y M/p - qM, and the sum of y/p is q + x/M. The caller proves that x < M/2. Doubles
// get that sum to within lanes^2 / 2^52, far less than 1/4, so adding 1/4 and rounding down gives
// q.
class Widening {
 public:
  // Lanes [first, known) determine the count. Those before `first` are only carried along.
  Widening(const Residues& primes, size_t first, size_t known, size_t lanes)
      : primes_(primes.begin(), primes.begin() + lanes), first_(first), known_(known) {
    if (lanes == known) return;
    if (first >= known) throw std::invalid_argument("no lane determines the count");
    auto product = [&](size_t without, Residue modulus) {
      Word result = 1;
      for (size_t i = first; i < known; ++i)
        if (i != without) result = result * primes[i] % modulus;
      return Residue(result);
    };
    for (size_t i = first; i < known; ++i) {
      const Residue factor = inverse(product(i, primes[i]), primes[i]);
      terms_.push_back({primes[i], factor, helper_of(factor, primes[i]), 1.0 / primes[i]});
    }
    for (size_t j = known; j < lanes; ++j) {
      for (size_t i = first; i < known; ++i) cofactors_.push_back(product(i, primes[j]));
      cofactors_.push_back(primes[j] - product(known, primes[j]));
    }
  }

  bool needed() const { return primes_.size() > known_; }

  // Fills in the new lanes of a record.
  void operator()(Residue* record) const {
    const Residue* cofactor = cofactors_.data();
    for (size_t j = known_; j < primes_.size(); ++j) {
      // A product is less than `multiple`, and the sum is kept so, which is below 2^62.
      const Word multiple = Word{primes_[j]} << kModulusBits;
      Word sum = 0;
      double quotient = 0.25;
      const Residue* x = record + first_;
      for (const auto& [prime, factor, helper, reciprocal] : terms_) {
        const Residue loose = *x * factor - Residue(Word{*x} * helper >> 32) * prime;
        const Residue y = std::min(loose, loose - prime);
        sum += Word{y} * *cofactor++;
        sum = std::min(sum, sum - multiple);
        quotient += y * reciprocal;
        ++x;
      }
      record[j] = (sum + Word{Residue(quotient)} * *cofactor++) % primes_[j];
    }
  }

 private:
  friend class LongWidening;

  struct Term {
    Residue prime, factor, helper;
    double reciprocal;
  };
  const Residues primes_;
  const size_t first_, known_;
  std::vector<Term> terms_;
  Residues cofactors_;  // for each new prime: every M/p, and then -M
};

// The least natural number with given residues, by Garner's method.
class Lifting {
 public:
  Lifting(const Residues& primes, size_t lanes) : primes_(primes.begin(), primes.begin() + lanes) {
    Natural product{1};
    for (Residue prime : primes_) {
      products_.push_back(product);
      inverses_.push_back(inverse(residue_of(product.data(), product.size(), prime), prime));
      scale(product, prime);
    }
    limbs_ = product.size();
  }

  void operator()(const Residue* record, Natural& value) const {
    value.assign(limbs_, 0);
    for (size_t i = 0; i < primes_.size(); ++i) {
      const Natural& product = products_[i];
      const Residue prime = primes_[i], so_far = residue_of(value.data(), product.size(), prime);
      const Word digit = (Word{record[i]} + prime - so_far) * inverses_[i] % prime;
      Wide carry = 0;
      for (size_t k = 0; k < product.size() || carry; ++k) {
        carry += value[k] + (k < product.size() ? Wide{product[k]} * digit : 0);
        value[k] = carry, carry >>= 64;
      }
    }
  }

 private:
  const Residues primes_;
  std::vector<Natural> products_;  // of the earlier primes
  Residues inverses_;
  size_t limbs_;
};
