// Operates a product's page.
import type { Locator, Page } from '@playwright/test';

export class ProductPage {
  readonly quantity: Locator;
  readonly addButton: Locator;

  constructor(private readonly page: Page) {
    this.quantity = page.getByLabel('Quantity');
    this.addButton = page.getByRole('button', { name: 'Add to cart' });
  }

  async open(name: string) {
    await this.page.goto('/');
    await this.page.getByRole('link', { name }).click();
  }

  async addToCart(quantity: number) {
    await this.quantity.fill(String(quantity));
    await this.addButton.click();
  }
}
