//! Bridges to dashu, whose arithmetic on huge integers is much faster than num-bigint's.

use dashu_int::UBig;
use num_bigint::{BigInt, Sign};

pub(super) fn to_bigint(value: &UBig) -> BigInt {
    match u128::try_from(value) {
        Ok(small) => small.into(),
        Err(_) => BigInt::from_bytes_le(Sign::Plus, &value.to_le_bytes()),
    }
}
