//! What pandas, NumPy, R and other programs write or print for the rates 3, 3, 5.

mod common;

use common::number;
use ptct::{InstanceFile, ReadOptions};

fn read(text: &str) -> Result<InstanceFile, String> {
    let read = InstanceFile::parse("f", text.into(), &ReadOptions::default());
    read.map_err(|error| error.to_string())
}

#[track_caller]
fn assert_reads(text: &str, names: Option<[&str; 3]>) {
    let file = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    assert_eq!(file.rates, ["3", "3", "5"].map(number), "{text:?}");
    assert_eq!(
        file.names,
        names.map(|names| names.map(String::from).into()),
        "{text:?}"
    );
    assert!(
        file.notes
            .iter()
            .all(|note| note.contains("taken from under") || note.contains("(`w`) is unused")),
        "{file:?}"
    );
}

#[test]
fn tables_keep_their_names() {
    for text in [
        "\"job\" \"rate\"\n\"1\" \"a\" 3\n\"2\" \"b\" 3\n\"3\" \"c\" 5\n",
        "\"rate\" \"w\"\n\"a\" 3 7\n\"b\" 3 1\n\"c\" 5 2\n",
        "\"x\"\n\"a\" 3\n\"b\" 3\n\"c\" 5\n",
        "\"\",\"x\"\n\"a\",3\n\"b\",3\n\"c\",5\n",
        "  job  rate\n0   a     3\n1   b     3\n2   c     5\n",
        "     rate\njob      \na       3\nb       3\nc       5\n",
        "a    3\nb    3\nc    5\nName: rate, dtype: int64\n",
        "# A tibble: 3 × 2\n  job    rate\n  <chr> <dbl>\n1 a         3\n2 b         3\n3 c         5\n",
        "# job,rate\na,3\nb,3\nc,5\n",
        r#"{"job":{"0":"a","1":"b","2":"c"},"rate":{"0":3,"1":3,"2":5}}"#,
        r#"{"rate":{"a":3,"b":3,"c":5},"w":{"c":1,"b":2,"a":7}}"#,
        r#"{"a":{"rate":3},"b":{"rate":3},"c":{"rate":5}}"#,
        r#"[{"job":"a","rate":3},{"job":"b","rate":3},{"rate":5,"job":"c"}]"#,
        "{\"job\":\"a\",\"rate\":3}\n{\"job\":\"b\",\"rate\":3}\n{\"job\":\"c\",\"rate\":5}\n",
        r#"{"columns":["rate"],"index":["a","b","c"],"data":[[3],[3],[5]]}"#,
        r#"{"schema":{},"data":[{"job":"a","rate":3},{"job":"b","rate":3},{"job":"c","rate":5}]}"#,
        r#"[["a",3],["b",3],["c",5]]"#,
        r#"{"job":["a","b","c"],"alpha":[3,3,5]}"#,
        r#"{"a":3,"b":3,"c":5}"#,
        "c(a = 3, b = 3, c = 5)",
    ] {
        assert_reads(text, Some(["a", "b", "c"]));
    }
    assert_reads(
        concat!(
            "          job  deterioration rate  w\n",
            "0  north pump                 3.0  7\n",
            "1       Job 2                 3.0  8\n",
            "2        kiln                 5.0  1\n",
        ),
        Some(["north pump", "Job 2", "kiln"]),
    );
    assert_reads(
        "# job,rate\n1.0e+00 3.0e+00\n2.0e+00 3.0e+00\n3.0e+00 5.0e+00\n",
        Some(["1.0e+00", "2.0e+00", "3.0e+00"]),
    );
}

#[test]
fn vectors_may_be_pasted() {
    for text in [
        "alpha = [3, 3, 5];",
        "alpha = [3; 3; 5]';  % rates",
        "alpha = [\n    3,\n    3,  # twice\n    5,\n]\n",
        "[3. 3. 5.]",
        "array([3., 3., 5.], dtype=float32)",
        "Out[3]: array([3, 3, 5])",
        "rates = np.array([3, 3, 5])",
        "[np.float64(3.0), np.float64(3.0), np.float64(5.0)]",
        "(3, 3, 5)",
        "[[3, 3, 5]]",
        "double alpha[] = {3, 3, 5};",
        "alpha <- c(3L, 3L, 5L)",
        "[1] 3 3 5",
        "> alpha\n[1] 3 3\n[3] 5\n",
        "rates: 3 3 5",
        "0    3\n1    3\n2    5\ndtype: int64",
        r#"{"0":3,"1":3,"2":5}"#,
        "Rates: (2024 values)\n3\n3\n5\n",
    ] {
        assert_reads(text, None);
    }
}

#[test]
fn what_is_not_one_whole_vector_or_table_is_refused() {
    for (text, message) in [
        ("rep(3, 3, 5)", "looks like code"),
        ("x = range(1, 4, 5)", "looks like code"),
        ("[3, 3, 5]*2", "`*2` follows the vector"),
        ("alpha = [3, 3]\nbeta = [5]", "line 2: `beta = [5]` follows"),
        ("alpha = [3, 3, 5", "the closing `]` is missing"),
        ("array([3, 3, ..., 5])", "numbers left out"),
        ("[1 3; 2 3; 3 5]", "`1 3` is not one number"),
        ("[1 3\n 2 3\n 3 5]", "a matrix"),
        ("[1,000, 2,000]", "`000` is not one number"),
        ("c(3, NA, 5)", "job 2: rate `NA`"),
        (
            "[1] 3 3\n[4] 5",
            "line 2: expected R's vector to go on at [3]",
        ),
        (
            "    rate\n0      3\n..   ...\n99     5\n\n[100 rows x 1 columns]",
            "line 3: the table was printed with rows left out",
        ),
        (
            "0     3\n     ..\n99    5\nLength: 100, dtype: int64",
            "rows left out",
        ),
        (
            "[{\"rate\":3},\n{\"rate\":null}]",
            "line 2: job 2: the rate is empty",
        ),
        (r#"{"job":["a","b"],"rate":[3]}"#, "differ in length"),
        (r#"[{"rate":3,"rate":5}]"#, "two values for `rate`"),
        (r#"[{"job":"a","wear":3}]"#, "--rate-column"),
        (r#"{"n":3,"seed":5}"#, "unknown key `n`"),
    ] {
        let error = read(text).expect_err(text);
        assert!(error.contains(message), "{text:?}: {error}");
    }
}
