// Widening gives a record residues modulo more primes, derived from those that it has. This does it
// for records of many lanes, in loops that the compiler turns into vector code.
//
// The method is that of residues.hpp, with the sum of y/p in fixed point. Each prime is above 2^29,
// so 2^60/p fits a lane, and rounding it down costs less than 2^-29 a lane: far less than 1/4.
#pragma once

#include "elimination/ranked/residues.hpp"

class LongWidening {
 public:
  explicit LongWidening(const Widening& plain) : first_(plain.first_), known_(plain.known_) {
    const size_t terms = plain.terms_.size();
    auto small = [](const Widening::Term& term) { return !(term.prime >> 29); };
    if (terms < kFewestTerms || std::any_of(plain.terms_.begin(), plain.terms_.end(), small))
      return;
    // The padding has a factor of 0, so whatever is read past the known lanes adds nothing.
    size_ = padded(terms);
    for (const auto& term : plain.terms_) {
      primes_.push_back(term.prime), factors_.push_back(term.factor);
      helpers_.push_back(term.helper), reciprocals_.push_back((Word{1} << 60) / term.prime);
    }
    for (Residues* list : {&primes_, &factors_, &helpers_, &reciprocals_}) list->resize(size_);
    auto cofactor = plain.cofactors_.begin();
    for (size_t j = known_; j < plain.primes_.size(); ++j, cofactor += terms + 1) {
      const Word prime = plain.primes_[j];
      lanes_.push_back({prime, UINT64_MAX / prime, (Word{1} << 32) % prime, cofactor[terms],
                        Residues(cofactor, cofactor + terms)});
      lanes_.back().cofactors.resize(size_);
    }
  }

  // The residues of room that a call needs, or 0 if this widening does not apply.
  size_t size() const { return size_; }

  __attribute__((always_inline)) void operator()(Residue* record, Residue* __restrict y) const {
    const Residue *x = record + first_, *primes = primes_.data(), *factors = factors_.data(),
                  *helpers = helpers_.data();
    for (size_t i = 0, size = whole_vectors(); i < size; ++i) {
      const Residue loose = x[i] * factors[i] - Residue(Word{x[i]} * helpers[i] >> 32) * primes[i];
      y[i] = std::min(loose, Residue(loose - primes[i]));
    }
    const auto [high, low] = dot(y, reciprocals_.data());
    const Word quotient = (high + (low >> 32) + (1 << 26)) >> 28;
    record += known_;
    for (const Lane& lane : lanes_) {
      const auto [high, low] = dot(y, lane.cofactors.data());
      // With fewer than 2^29 lanes, each of the three terms is below 2^62.
      *record++ =
          lane.reduced(lane.reduced(high) * lane.carry + low + quotient * lane.less_product);
    }
  }

 private:
  static constexpr size_t kFewestTerms = 8;

  struct Lane {
    Word prime, reciprocal, carry, less_product;  // p, 2^64 / p, and 2^32 and -M modulo p
    Residues cofactors;

    Word reduced(Word value) const {
      const Word loose = value - Word(Wide{value} * reciprocal >> 64) * prime;
      return std::min(loose, loose - prime);
    }
  };

  // Tells the compiler that the loops have no remainder.
  size_t whole_vectors() const { return size_ / kWidestVector * kWidestVector; }

  // The sums of the high and of the low halves of the products.
  __attribute__((always_inline)) std::pair<Word, Word> dot(const Residue* a,
                                                           const Residue* b) const {
    Word all = 0, high = 0;
    for (size_t i = 0, size = whole_vectors(); i < size; ++i) {
      const Word product = Word{a[i]} * b[i];
      all += product, high += product >> 32;
    }
    return {high, all - (high << 32)};
  }

  const size_t first_, known_;
  size_t size_ = 0;
  Residues primes_, factors_, helpers_, reciprocals_;
  std::vector<Lane> lanes_;
};
