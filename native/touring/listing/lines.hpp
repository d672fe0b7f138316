// Tours as lines of text, in the forms of `as_line` and `as_record` in cli/tour_lines.py.
#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>

#include "touring/listing/search.hpp"

namespace listing {

// A short text is copied as this many bytes, which is one instruction. Buffers leave room for it.
constexpr size_t kStride = 16;

// A text for each dart. Darts may share one.
class Texts {
 public:
  struct Span {
    size_t start, size;
  };

  Span store(std::string_view text) {
    const size_t start = bytes_.size() - kStride;
    bytes_.insert(start, text);
    return {start, text.size()};
  }
  void give_next_dart(Span span) { spans_.push_back(span); }

  // No tour's texts are longer than this together, since it takes one dart of each edge.
  size_t bound() const {
    size_t total = 0;
    for (size_t dart = 0; dart < spans_.size(); dart += 2)
      total += std::max(spans_[dart].size, spans_[dart + 1].size);
    return total;
  }

  char* write(const uint32_t* darts, uint32_t count, char* out) const {
    const char* bytes = bytes_.data();
    const Span* spans = spans_.data();
    for (const uint32_t* end = darts + count; darts < end; ++darts) {
      const Span span = spans[*darts];
      std::memcpy(out, bytes + span.start, kStride);
      if (span.size > kStride) std::memcpy(out, bytes + span.start, span.size);
      out += span.size;
    }
    return out;
  }

 private:
  std::string bytes_ = std::string(kStride, '\0');
  std::vector<Span> spans_;
};

class Lines {
 public:
  // `words` spells each vertex. With a graph's number, the lines are JSON.
  Lines(const Darts& tails, const std::vector<std::string>& words, std::optional<uint64_t> number)
      : m_(tails.size() / 2), json_(number) {
    const std::string gap = json_ ? ", " : " ";
    std::vector<Texts::Span> spans;
    size_t longest = 0;
    for (const std::string& word : words) {
      spans.push_back(vertices_.store(word + gap));
      longest = std::max(longest, spans.back().size);
    }
    for (uint32_t v : tails) vertices_.give_next_dart(spans.at(v));
    if (json_) {
      const Texts::Span forward = forward_.store("true, "), backward = forward_.store("false, ");
      for (uint32_t edge = 0; edge < m_; ++edge) {
        const Texts::Span id = edges_.store(std::to_string(edge) + gap);
        for (Texts::Span direction : {forward, backward}) {
          edges_.give_next_dart(id);
          forward_.give_next_dart(direction);
        }
      }
      closing_ = "], \"graph\": " + std::to_string(*number) + "}\n";
    }
    room_ = vertices_.bound() + longest + edges_.bound() + forward_.bound() + kVertices.size() +
            kEdges.size() + kForward.size() + closing_.size() + kStride;
  }

  // The bytes that `write` may touch.
  size_t room() const { return room_; }

  char* write(const uint32_t* tour, char* out) const {
    const uint32_t back = tour[m_ - 1] ^ 1;
    if (json_) out = put(kVertices, out);
    out = vertices_.write(&back, 1, vertices_.write(tour, m_, out));
    if (!json_) return put("\n", out - 1);
    // Each list's closing overwrites the gap after its last item.
    out = edges_.write(tour, m_, put(kEdges, out - 2));
    out = forward_.write(tour, m_, put(kForward, out - 2));
    return put(closing_, out - 2);
  }

 private:
  static constexpr std::string_view kVertices = "{\"vertices\": [", kEdges = "], \"edges\": [",
                                    kForward = "], \"forward\": [";

  static char* put(std::string_view text, char* out) {
    std::memcpy(out, text.data(), text.size());
    return out + text.size();
  }

  uint32_t m_;
  bool json_;
  Texts vertices_, edges_, forward_;
  std::string closing_;
  size_t room_;
};

}  // namespace listing
