testthat::test_check("bindex")
