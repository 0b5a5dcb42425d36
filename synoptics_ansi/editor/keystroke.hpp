#pragma once

namespace cuisine::synoptics::keystroke {

// A keystroke is a character or one of these, which lie beyond Unicode. The arrows are in the order
// of `directions`.
inline constexpr char32_t up = 0x110000;
inline constexpr char32_t right = up + 1;
inline constexpr char32_t down = up + 2;
inline constexpr char32_t left = up + 3;
inline constexpr char32_t home = up + 4;
inline constexpr char32_t end = up + 5;
inline constexpr char32_t page_up = up + 6;
inline constexpr char32_t page_down = up + 7;
inline constexpr char32_t back_tab = up + 8;
inline constexpr char32_t del = up + 9;

inline constexpr char32_t enter = U'\r';
inline constexpr char32_t tab = U'\t';
inline constexpr char32_t backspace = U'\b';
inline constexpr char32_t escape = 0x1B;
inline constexpr char32_t clear_line = 0x15;

inline bool is_arrow(char32_t key) { return key >= up && key <= left; }

}  // namespace cuisine::synoptics::keystroke
