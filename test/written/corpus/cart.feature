Feature: Cart
  Scenario: Remove a line
    Reported by support.
    Given I am on "/cart"
    And the cart holds 2 lamps
    When I click "Remove"
    Then I should see "Your cart is empty"
