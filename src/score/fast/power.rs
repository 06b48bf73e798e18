//! Raises vectors to any power by squares and square roots alone, since those round alike on every machine.

use wide::f32x8;

#[derive(Clone, Copy)]
pub struct Power {
    whole: u32,
    /// The exponent's binary digits after the point, highest first.
    fraction: u16,
}

impl Power {
    pub fn new(exponent: f64) -> Self {
        let fixed = (exponent * 65536.0).round() as u32;
        Self { whole: fixed >> 16, fraction: fixed as u16 }
    }

    #[inline(always)]
    pub fn of(self, base: f32x8) -> f32x8 {
        let (mut result, mut square, mut root) = (f32x8::ONE, base, base);
        let Self { mut whole, mut fraction } = self;
        while whole != 0 {
            result *= if whole & 1 == 1 { square } else { f32x8::ONE };
            (square, whole) = (square * square, whole >> 1);
        }
        while fraction != 0 {
            root = root.sqrt();
            result *= if fraction & 0x8000 != 0 { root } else { f32x8::ONE };
            fraction <<= 1;
        }
        result
    }
}
